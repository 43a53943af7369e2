#include "conepass/runtime/reformulation/chain.hpp"

#include <ranges>

namespace conepass::detail {

void ReformulationChain::add(std::optional<Reformulation> step) {
  if (!step)
    return;
  if (observer)
    observer(problem(), *step);
  steps.push_back(std::move(*step));
}

std::vector<std::string_view> ReformulationChain::names() const {
  std::vector<std::string_view> list(steps.size());
  std::ranges::transform(steps, list.begin(), &Reformulation::name);
  return list;
}

Solution ReformulationChain::forward(Solution start) const {
  for (const Reformulation &step : steps)
    if (step.forward)
      start = step.forward(std::move(start));
  if (!steps.empty())
    start.rows.value = problem().multiply(start.columns.value);
  return start;
}

Solution ReformulationChain::back(Solution answer) const {
  for (const auto &step : std::views::reverse(steps))
    if (step.back)
      answer = step.back(std::move(answer));
  if (steps.empty() || answer.columns.value.empty())
    return answer;
  answer.rows.value = source.multiply(answer.columns.value);
  if (answer.objective)
    answer.objective = source.objectiveAt(answer.columns.value);
  return answer;
}

} // namespace conepass::detail
