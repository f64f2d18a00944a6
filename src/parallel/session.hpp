#pragma once

#include <functional>

namespace thalweg {

/// Starts MPI, runs `program`, and returns the exit status. An error is printed once. If it struck
/// only some ranks, the others may be waiting for them, so the whole job is aborted.
int run_under_mpi(int& argc, char**& argv, const std::function<int()>& program);

}  // namespace thalweg
