// What presolve did to a row or a column, and why a model is infeasible.
#pragma once

#include "conepass/runtime/pipeline/instrumentation.hpp"

namespace conepass::detail {

struct Event {
  std::string_view pass;
  /// Of the transform, from 1; zero for a verdict.
  std::size_t number;
  std::string sentence;

  [[nodiscard]] std::string print() const;
};

/// Follows the row and the column of one name.
class Biographer final : public Instrumentation {
public:
  /// Throws an Error if there is neither.
  Biographer(const Problem &problem, std::string_view name);

  void beforePass(const PassInfo &info, const RewriteDriver & /*problem*/) override {
    pass = info.name;
  }
  [[nodiscard]] bool watchesTransforms() const override { return true; }
  void beforeTransform(std::string_view name, const Description &description,
                       const RewriteDriver &problem) override;
  void afterTransform(const RewriteDriver &problem) override;

  [[nodiscard]] std::string print(const Reduction &reduction) const;

private:
  struct State {
    Interval bounds;
    double cost = 0;
    bool isRemoved = false;
    Index size = 0;

    bool operator==(const State &) const = default;
  };

  struct Life {
    bool isRow;
    Index id;
    /// "row 'name'"
    std::string subject;
    State state;
    bool hasEnded = false;
    std::vector<Event> events;
    /// Those where it is not named, but only changes.
    std::size_t numSideEffects = 0;
  };

  static State stateOf(const Life &life, const RewriteDriver &problem);

  std::vector<Life> lives;
  std::string_view pass;
  std::string_view transform;
  std::string sentences;
};

/// Keeps every sentence, to pick out afterwards those that a proof of infeasibility rests on.
class Chronicler final : public Instrumentation {
public:
  void beforePass(const PassInfo &info, const RewriteDriver & /*problem*/) override {
    pass = info.name;
  }
  [[nodiscard]] bool watchesTransforms() const override { return true; }
  void beforeTransform(std::string_view name, const Description &description,
                       const RewriteDriver &problem) override;
  void beforeVerdict(const Description &description) override {
    events.push_back({pass, 0, description()});
  }

  /// The steps of presolve that lead to `infeasible`, and the same proof in the model's own rows.
  [[nodiscard]] std::string printChain(const Problem &problem, const Solution &infeasible) const;

private:
  std::string_view pass;
  std::vector<Event> events;
};

} // namespace conepass::detail
