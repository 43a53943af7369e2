// What the commands say on standard output.
#pragma once

#include "conepass/runtime/driver/driver.hpp"

namespace conepass::detail::cli {

/// A table of what each pass removed.
void printReductions(const Problem &original, const Presolved &presolved);

/// A line for each kind of error.
void printChoice(const Choice &choice);
void printAttempt(int number, const AttemptRecord &attempt);
void printFindings(const CheckReport &report);

} // namespace conepass::detail::cli
