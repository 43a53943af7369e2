#include "conepass/ir/undo/undo_log.hpp"

#include <ranges>

namespace conepass::detail {

std::byte *UndoLog::append(const TransformKind &kind, std::size_t size) {
  if (chunks.empty() || used + size > chunks.back().size()) {
    constexpr std::size_t firstChunk = std::size_t{1} << 14U;
    const std::size_t planned = firstChunk << std::min<std::size_t>(2 * chunks.size(), 10);
    chunks.emplace_back(std::max(planned, alignPayload(size)));
    used = 0;
  }
  std::byte *payload = chunks.back().data() + used;
  used += alignPayload(size);
  list.push_back({&kind, {payload, size}});
  return payload;
}

void UndoLog::undo(Postsolve &postsolve) const {
  for (const Record &record : std::views::reverse(list)) {
    try {
      record.kind->undo(record.payload, postsolve);
    } catch (const std::out_of_range &) {
      throw Error("a record of '" + std::string(record.kind->name) +
                  "' in the undo log does not fit the problem");
    }
  }
}

} // namespace conepass::detail
