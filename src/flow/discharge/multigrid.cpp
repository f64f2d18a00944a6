#include "flow/discharge/multigrid.hpp"

#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>

#include <memory>
#include <type_traits>

#include "parallel/communicator.hpp"

namespace thalweg {
namespace {

template <class Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, HYPRE_Int (*)(Handle)>;

Owned<HYPRE_IJMatrix> assemble(MPI_Comm self, const std::vector<Conductance>& network,
                               const std::vector<double>& diagonal,
                               const std::vector<HYPRE_BigInt>& rows) {
  std::vector<HYPRE_Int> sizes(rows.size(), 1);
  for (const Conductance& edge : network) {
    if (edge.to == ground) continue;
    ++sizes[edge.from];
    ++sizes[edge.to];
  }
  std::vector<std::size_t> next(rows.size() + 1, 0);
  for (std::size_t row = 0; row < rows.size(); ++row) next[row + 1] = next[row] + sizes[row];
  std::vector<HYPRE_BigInt> columns(next.back());
  std::vector<double> values(next.back());
  const auto put = [&](HYPRE_BigInt row, HYPRE_BigInt column, double value) {
    columns[next[row]] = column;
    values[next[row]++] = value;
  };
  for (const HYPRE_BigInt row : rows) put(row, row, diagonal[row]);
  for (const auto& [from, to, weight] : network) {
    if (to == ground) continue;
    put(from, to, -weight);
    put(to, from, -weight);
  }
  HYPRE_IJMatrix matrix = nullptr;
  HYPRE_IJMatrixCreate(self, 0, rows.back(), 0, rows.back(), &matrix);
  HYPRE_IJMatrixSetObjectType(matrix, HYPRE_PARCSR);
  const std::vector<HYPRE_Int> none(rows.size(), 0);
  HYPRE_IJMatrixSetDiagOffdSizes(matrix, sizes.data(), none.data());
  HYPRE_IJMatrixInitialize(matrix);
  HYPRE_IJMatrixAddToValues(matrix, static_cast<HYPRE_Int>(rows.size()), sizes.data(), rows.data(),
                            columns.data(), values.data());
  HYPRE_IJMatrixAssemble(matrix);
  return {matrix, HYPRE_IJMatrixDestroy};
}

Owned<HYPRE_IJVector> assemble(MPI_Comm self, const std::vector<double>& values,
                               const std::vector<HYPRE_BigInt>& rows) {
  HYPRE_IJVector vector = nullptr;
  HYPRE_IJVectorCreate(self, 0, rows.back(), &vector);
  HYPRE_IJVectorSetObjectType(vector, HYPRE_PARCSR);
  HYPRE_IJVectorInitialize(vector);
  HYPRE_IJVectorSetValues(vector, static_cast<HYPRE_Int>(rows.size()), rows.data(), values.data());
  HYPRE_IJVectorAssemble(vector);
  return {vector, HYPRE_IJVectorDestroy};
}

HYPRE_ParVector inside(const Owned<HYPRE_IJVector>& vector) {
  void* object = nullptr;
  HYPRE_IJVectorGetObject(vector.get(), &object);
  return static_cast<HYPRE_ParVector>(object);
}

}  // namespace

std::optional<std::vector<double>> solve_by_multigrid(const std::vector<Conductance>& network,
                                                      const std::vector<double>& diagonal,
                                                      const std::vector<double>& supply) {
  [[maybe_unused]] static const HYPRE_Int started = HYPRE_Init();
  HYPRE_SetMemoryLocation(HYPRE_MEMORY_HOST);
  HYPRE_SetExecutionPolicy(HYPRE_EXEC_HOST);
  MPI_Comm self = MPI_Comm_f2c(Communicator::self().handle());
  std::vector<HYPRE_BigInt> rows(supply.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::vector<double> potentials(supply.size(), 0);
  const Owned<HYPRE_IJMatrix> matrix = assemble(self, network, diagonal, rows);
  const Owned<HYPRE_IJVector> given = assemble(self, supply, rows);
  const Owned<HYPRE_IJVector> found = assemble(self, potentials, rows);
  void* object = nullptr;
  HYPRE_IJMatrixGetObject(matrix.get(), &object);
  auto* laplacian = static_cast<HYPRE_ParCSRMatrix>(object);

  HYPRE_Solver cycle = nullptr;
  HYPRE_BoomerAMGCreate(&cycle);
  const Owned<HYPRE_Solver> owned_cycle(cycle, HYPRE_BoomerAMGDestroy);
  HYPRE_BoomerAMGSetTol(cycle, 0);
  HYPRE_BoomerAMGSetMaxIter(cycle, 1);
  HYPRE_Solver solver = nullptr;
  HYPRE_ParCSRPCGCreate(self, &solver);
  const Owned<HYPRE_Solver> owned_solver(solver, HYPRE_ParCSRPCGDestroy);
  // What is left over then lies below the rounding of the discharges to single precision.
  HYPRE_ParCSRPCGSetTol(solver, 1e-8);
  HYPRE_ParCSRPCGSetTwoNorm(solver, 1);
  HYPRE_ParCSRPCGSetMaxIter(solver, 200);
  HYPRE_ParCSRPCGSetPrecond(solver, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, cycle);
  HYPRE_ParCSRPCGSetup(solver, laplacian, inside(given), inside(found));
  HYPRE_ParCSRPCGSolve(solver, laplacian, inside(given), inside(found));
  HYPRE_IJVectorGetValues(found.get(), static_cast<HYPRE_Int>(rows.size()), rows.data(),
                          potentials.data());
  const bool converged = HYPRE_GetError() == 0;
  HYPRE_ClearAllErrors();
  return converged ? std::optional(std::move(potentials)) : std::nullopt;
}

}  // namespace thalweg
