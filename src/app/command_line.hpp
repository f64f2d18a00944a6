#pragma once

namespace thalweg {

/// Runs the command that the arguments name. Collective.
int dispatch(int argc, char** argv);

}  // namespace thalweg
