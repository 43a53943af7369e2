// conepass-mpi: the same tool, with independent parts and the LPs of cone-face<method=columns>
// shared among MPI ranks.
#include "conepass/runtime/driver/part_jobs.hpp"
#include "conepass/runtime/presolve/bound_probing.hpp"
#include "conepass/runtime/tool.hpp"

#include <mpi.h>

namespace {

class MpiCluster final : public conepass::detail::Cluster {
public:
  MpiCluster(int &argc, char **&argv) {
    int granted = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &granted);
    MPI_Comm_rank(MPI_COMM_WORLD, &ownRank);
    MPI_Comm_size(MPI_COMM_WORLD, &numRanks);
  }
  ~MpiCluster() override { MPI_Finalize(); }

  [[nodiscard]] int rank() const override { return ownRank; }
  [[nodiscard]] int size() const override { return numRanks; }

  void broadcast(std::string &bytes, int sender) const override {
    std::uint64_t length = bytes.size();
    MPI_Bcast(&length, 1, MPI_UINT64_T, sender, MPI_COMM_WORLD);
    bytes.resize(length);
    // MPI counts in ints.
    constexpr std::uint64_t piece = 1U << 30U;
    for (std::uint64_t at = 0; at < length; at += piece)
      MPI_Bcast(&bytes[at], static_cast<int>(std::min(piece, length - at)), MPI_BYTE, sender,
                MPI_COMM_WORLD);
  }

  void sum(std::span<double> values) const override {
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                  MPI_COMM_WORLD);
  }

private:
  int ownRank = 0;
  int numRanks = 1;
};

} // namespace

int main(int argc, char **argv) {
  using namespace conepass::detail;
  const MpiCluster cluster(argc, argv);
  if (cluster.rank() != 0) {
    for (Errand errand = cluster.awaitErrand(); errand != Errand::Leave;
         errand = cluster.awaitErrand())
      (errand == Errand::ProbeBounds ? serveProbes : servePartJobs)(cluster);
    return 0;
  }
  const int status = runTool(argc, argv, conepass::Builtin::catalog(), cluster);
  cluster.announce(Errand::Leave);
  return status;
}
