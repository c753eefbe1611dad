// The ranks of an MPI job as a Team. This is a module of its own, loaded only under mpirun, so that
// no other run needs MPI or waits for its libraries.
#define OMPI_SKIP_MPICXX
#define MPICH_SKIP_MPICXX
#include <mpi.h>

#include <chrono>
#include <cstdint>
#include <exception>
#include <thread>

#include "studies/store/team.hpp"

namespace {

class MpiTeam final : public bewley::Team {
 public:
  MpiTeam() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours_);
    MPI_Comm_free(&machine);
  }

  // A rank that fails alone must not wait for the others. The launcher then ends them.
  ~MpiTeam() override {
    if (std::uncaught_exceptions() == 0) MPI_Finalize();
  }

  [[nodiscard]] std::size_t rank() const override { return static_cast<std::size_t>(rank_); }
  [[nodiscard]] std::size_t size() const override { return static_cast<std::size_t>(size_); }
  [[nodiscard]] std::size_t neighbours() const override {
    return static_cast<std::size_t>(neighbours_);
  }

  [[nodiscard]] std::string first_nonempty(std::string text) override {
    int first = text.empty() ? size_ : rank_;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Iallreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD, &request);
    // MPI_Wait spins, and would take processor time from the ranks that still work.
    for (int is_done = 0;
         MPI_Test(&request, &is_done, MPI_STATUS_IGNORE) == MPI_SUCCESS && is_done == 0;)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    if (first == size_) return "";
    std::uint64_t length = text.size();
    MPI_Bcast(&length, 1, MPI_UINT64_T, first, MPI_COMM_WORLD);
    text.resize(length);
    MPI_Bcast(text.data(), static_cast<int>(length), MPI_CHAR, first, MPI_COMM_WORLD);
    return text;
  }

 private:
  int rank_ = 0;
  int size_ = 1;
  int neighbours_ = 1;
};

}  // namespace

extern "C" [[gnu::visibility("default")]] bewley::Team* bewley_join_team() { return new MpiTeam; }
