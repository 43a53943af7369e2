// A problem or a solution crosses over to Python as a dictionary of arrays, with the field names of
// the package's classes.
#pragma once

#include "conepass/ir/check_report.hpp"
#include "conepass/ir/problem.hpp"
#include "conepass/ir/solution.hpp"
#include "conepass/runtime/solvers/conic_form.hpp"

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

namespace conepass::detail {

namespace nb = nanobind;

template <class T>
std::vector<T> toVector(nb::handle array) {
  if (array.is_none())
    return {};
  const auto view = nb::cast<nb::ndarray<const T, nb::c_contig, nb::device::cpu>>(array);
  return {view.data(), view.data() + view.size()};
}

template <class T>
nb::object toArray(std::vector<T> values) {
  auto *kept = new std::vector<T>(std::move(values));
  const nb::capsule owner(kept,
                          [](void *list) noexcept { delete static_cast<std::vector<T> *>(list); });
  return nb::cast(nb::ndarray<nb::numpy, T>(kept->data(), {kept->size()}, owner));
}

/// A name that is not UTF-8 gets escapes.
nb::str toText(std::string_view text);

Problem toProblem(const nb::dict &given);
Solution toSolution(const nb::dict &given);
nb::dict toDict(const Problem &problem);
/// Without its names and cones.
nb::dict toDictOfNumbers(const Problem &problem);
nb::dict toDict(const Solution &solution);
nb::dict toDict(const CheckReport &report);

/// With the keys of SCS, and each matrix as SciPy's constructor takes it.
nb::dict toDict(const ConicData &data);
ConicData toConicData(const nb::dict &given);

} // namespace conepass::detail
