#include "solver/lanes/lane_array.hpp"

#include <new>

#include "records/system/process.hpp"

namespace bewley {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20U;

std::align_val_t alignment_of(std::size_t bytes) {
  return std::align_val_t{bytes < huge_page ? most_lanes * sizeof(double) : huge_page};
}

}  // namespace

void* allocate_lanes(std::size_t bytes) {
  void* const block = ::operator new(bytes, alignment_of(bytes));
  if (bytes >= huge_page) prefer_huge_pages(block, bytes / huge_page * huge_page);
  return block;
}

void free_lanes(void* block, std::size_t bytes) noexcept {
  ::operator delete(block, alignment_of(bytes));
}

}  // namespace bewley
