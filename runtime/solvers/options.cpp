#include "conepass/runtime/solvers/options.hpp"

#include <ranges>

namespace conepass::detail {

const SolverOption *OptionList::users(std::string_view name) const {
  const auto found = std::ranges::find(request.options.rbegin(), request.options.rend(), name,
                                       &SolverOption::name);
  return found == request.options.rend() ? nullptr : &*found;
}

std::optional<double> OptionList::usersNumber(std::string_view name) const {
  const SolverOption *option = users(name);
  return option == nullptr ? std::nullopt : option->number();
}

void OptionList::remove(std::string_view name) {
  std::erase_if(options, [&](const SolverOption &option) { return option.name == name; });
}

void OptionList::assign(std::string_view name, std::string value) {
  remove(name);
  options.push_back({std::string(name), std::move(value)});
}

void OptionList::setTolerance(std::string_view name, double tolerance) {
  constexpr double tightening = 100;
  if (const std::optional<double> given = usersNumber(name); !given)
    set(name, tolerance);
  else if (request.isTight())
    set(name, std::min(*given, std::max(*given / tightening, tolerance)));
}

void OptionList::spend(std::string_view name, std::int64_t spent) {
  if (const std::optional<double> limit = usersNumber(name); limit && spent > 0) {
    const auto left = static_cast<std::int64_t>(*limit) - spent;
    hasSpentLimit |= left <= 0;
    set(name, left);
  }
}

void OptionList::setTimeLimit(std::string_view name) {
  // To some solvers, zero means no limit.
  constexpr double instant = 1e-9;
  const double given = usersNumber(name).value_or(0);
  const double left =
      std::min(given > 0 ? given - request.spent.seconds : infinity, request.secondsLeft);
  if (left < infinity)
    set(name, std::max(left, instant));
}

void OptionList::scaleWithObjective(std::string_view name) {
  if (const std::optional<double> given = usersNumber(name))
    set(name, *given / request.objectiveScale);
}

bool assignOption(std::span<const OptionField> fields, const SolverOption &option) {
  const auto field = std::ranges::find(fields, option.name, &OptionField::name);
  const std::optional<double> number = option.number();
  return field != fields.end() && number &&
         std::visit(
             [&]<class T>(T *value) {
               const double most = std::same_as<T, bool> ? 1 : std::numeric_limits<int>::max();
               if (std::integral<T> && (*number != std::round(*number) || std::abs(*number) > most))
                 return false;
               *value = static_cast<T>(*number);
               return true;
             },
             field->value);
}

} // namespace conepass::detail
