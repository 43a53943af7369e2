#include "conepass/ir/support/name_list.hpp"

#include "conepass/ir/support/buffer.hpp"

namespace conepass {

NameList NameList::select(std::span<const Index> kept) const {
  NameList result;
  result.characters.reserve(characters.size());
  detail::reserveToFill(result.ends, kept.size());
  result.ends.resize(kept.size());
  // Neighbours are copied as one run.
  for (std::size_t k = 0; k < kept.size();) {
    const std::size_t begin = kept[k] == 0 ? 0 : ends[kept[k] - 1];
    const std::size_t shift = begin - result.characters.size();
    do {
      result.ends[k] = ends[kept[k]] - shift;
      ++k;
    } while (k < kept.size() && kept[k] == kept[k - 1] + 1);
    result.characters.append(characters, begin, ends[kept[k - 1]] - begin);
  }
  return result;
}

} // namespace conepass
