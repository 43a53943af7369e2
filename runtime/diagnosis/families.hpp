// Rows and columns that one statement of a modelling tool has made.
#pragma once

#include "conepass/runtime/diagnosis.hpp"

namespace conepass::detail {

/// `flow` for `flow[a,3]`, `flow(a_3)`, `flow_2_3` and `flow23`.
std::string_view familyOf(std::string_view name);

/// The row or the column that a member is, or that its cone begins with.
Index placeOf(const Problem &problem, const Conflict::Member &member);
std::string_view nameOf(const Problem &problem, const Conflict::Member &member);

} // namespace conepass::detail
