#include "conepass/ir/support/buffer.hpp"

#include <algorithm>
#include <cstdlib>
#include <sys/mman.h>

namespace conepass::detail {

void *allocateBulk(std::size_t bytes) {
  constexpr std::size_t cacheLine = 64;
  constexpr std::size_t hugePage = std::size_t{2} << 20U;
  const std::size_t alignment = bytes >= hugePage / 2 ? hugePage : cacheLine;
  const std::size_t size = std::max((bytes + alignment - 1) / alignment * alignment, cacheLine);
  void *memory = std::aligned_alloc(alignment, size);
  if (memory == nullptr)
    throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (alignment == hugePage)
    madvise(memory, size, MADV_HUGEPAGE);
#endif
  return memory;
}

void freeBulk(void *memory) noexcept { std::free(memory); }

} // namespace conepass::detail
