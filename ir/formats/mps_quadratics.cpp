#include "conepass/ir/formats/mps_quadratics.hpp"

#include "conepass/ir/formats/text.hpp"

#include <utility>

namespace conepass::detail {

void MpsQuadratics::add(std::string_view header, Index row, QuadraticTerm entry) {
  if (header.data() != openHeader.data()) {
    closeSection();
    if (!owners.insert(row).second)
      line.fail(header, "this row already has a quadratic section");
    openHeader = header;
    listsBothTriangles =
        equalsIgnoringCase(header, "QMATRIX") || equalsIgnoringCase(header, "QCMATRIX");
    parts.push_back({row, line.offsetOf(header)});
  }
  const auto [i, j, value] = entry;
  const std::pair place = listsBothTriangles || i >= j ? std::pair(i, j) : std::pair(j, i);
  if (!entries.try_emplace(place, value, line[0]).second)
    line.fail(line[0], listsBothTriangles
                           ? "this entry is given twice"
                           : "this entry is given twice; this section lists one triangle only");
}

/// QCMATRIX means x'Qx, and the others half of that.
void MpsQuadratics::closeSection() {
  const double factor = equalsIgnoringCase(openHeader, "QCMATRIX") ? 1 : 0.5;
  for (const auto &[place, entry] : entries) {
    const auto [i, j] = place;
    const auto mirror = entries.find({j, i});
    if (listsBothTriangles && entry.first != (mirror == entries.end() ? 0 : mirror->second.first))
      line.fail(entry.second,
                "this section lists both triangles, but this entry has no equal mirror image");
    parts.back().terms.push_back(
        {i, j, entry.first * factor * (listsBothTriangles || i == j ? 1 : 2)});
  }
  entries.clear();
}

std::vector<QuadraticPart> MpsQuadratics::finish() && {
  closeSection();
  return std::move(parts);
}

} // namespace conepass::detail
