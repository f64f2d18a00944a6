#pragma once

#include <CLI/CLI.hpp>
#include <string>

namespace thalweg {

/// For bash, or for zsh through its emulation of bash's completion.
std::string completion_script(const CLI::App& app, bool for_zsh);

}  // namespace thalweg
