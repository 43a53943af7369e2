// Compiled with FAULT set to each of these types in turn.
#include "conepass/runtime/registry.hpp"

struct Sound {
  static constexpr conepass::PassInfo info{.name = "sound"};
  void run(conepass::Rewriter & /*rewriter*/) {}
};

struct SameName : Sound {};

struct WithoutRun {
  static constexpr conepass::PassInfo info{.name = "without-run"};
};

struct WithoutUndo {
  static constexpr std::string_view name = "without-undo";
  void fields(auto & /*visit*/) {}
  void apply(conepass::Editor & /*editor*/) const {}
};

struct WithoutCost {
  static constexpr conepass::BackEndInfo info{.name = "without-cost"};
};

#ifdef FAULT
template struct conepass::Registry<Sound, FAULT>;
#else
template struct conepass::Registry<Sound>;
#endif
