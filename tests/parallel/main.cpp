#include <gtest/gtest.h>

#include "core/runtime.hpp"
#include "parallel/session.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  return thalweg::run_under_mpi(argc, argv, [] {
    const thalweg::Runtime runtime(0);
    return RUN_ALL_TESTS();
  });
}
