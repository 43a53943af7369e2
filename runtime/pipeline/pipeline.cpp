#include "conepass/runtime/pipeline/pipeline.hpp"

#include <charconv>
#include <fmt/core.h>

namespace conepass::detail {
namespace {

template <class Number>
void assign(Number &target, const Setting &setting) {
  const char *end = setting.value.data() + setting.value.size();
  const auto [stop, error] = std::from_chars(setting.value.data(), end, target);
  if (error != std::errc{} || stop != end || std::isnan(target))
    throw Error(fmt::format("option '{}' takes {}, not '{}'", setting.name,
                            std::integral<Number> ? "a whole number" : "a number", setting.value));
}

void assign(bool &target, const Setting &setting) {
  if (setting.value != "true" && setting.value != "false")
    throw Error(
        fmt::format("option '{}' takes true or false, not '{}'", setting.name, setting.value));
  target = setting.value == "true";
}

void assign(std::string &target, const Setting &setting) { target = setting.value; }

void configure(std::string_view owner, const std::vector<BoundOption> &options,
               const Setting &setting) {
  std::string known;
  for (const BoundOption &option : options) {
    if (option.name == setting.name) {
      std::visit([&](auto *target) { assign(*target, setting); }, option.value);
      return;
    }
    known += fmt::format("{}{}", known.empty() ? "" : ", ", option.name);
  }
  throw Error(fmt::format("'{}' has no option '{}'; it has {}", owner, setting.name, known));
}

//   stages   = stage {"," stage}
//   stage    = "fixpoint" [settings] "(" stages ")" | name [settings]
//   settings = "<" name ["=" value] {("," | ";") name ["=" value]} ">"
class PipelineParser {
public:
  PipelineParser(std::string_view text, const Catalog &catalog)
      : source{"pipeline", text}, catalog(catalog) {}

  Pipeline parse() {
    if (atEnd())
      return {};
    Pipeline pipeline = stages(0);
    if (!atEnd())
      source.fail(at, "expected ',' or the end");
    return pipeline;
  }

private:
  static constexpr int maxDepth = 32;

  bool atEnd() {
    at = std::min(source.text.find_first_not_of(" \t\r\n", at), source.text.size());
    return at == source.text.size();
  }

  bool accept(char symbol) {
    const bool found = !atEnd() && source.text[at] == symbol;
    at += found ? 1 : 0;
    return found;
  }

  void expect(char symbol) {
    if (!accept(symbol))
      source.fail(at, fmt::format("expected '{}'", symbol));
  }

  std::string_view word(std::string_view what) {
    const bool missing = atEnd();
    const std::size_t end =
        std::min(source.text.find_first_of(",;()<>= \t\r\n", at), source.text.size());
    if (missing || end == at)
      source.fail(at, fmt::format("expected {}", what));
    const std::size_t begin = std::exchange(at, end);
    return source.text.substr(begin, end - begin);
  }

  /// Runs `step`, and points any Error from it at `offset`.
  void blame(std::size_t offset, auto step) const {
    try {
      step();
    } catch (const Error &error) {
      source.fail(offset, error.what());
    }
  }

  std::vector<Stage> stages(int depth) {
    std::vector<Stage> list;
    do
      list.push_back(stage(depth));
    while (accept(','));
    return list;
  }

  Stage stage(int depth) {
    Stage result;
    const std::string_view name = word("the name of a pass");
    if (name != "fixpoint") {
      blame(at - name.size(), [&] { result.pass = catalog.pass(name); });
      result.effort = result.pass->info.effort;
      const std::unique_ptr<AnyPass> trial = result.pass->create();
      std::vector<BoundOption> options = trial->options();
      options.push_back({.name = "effort", .value = &result.effort});
      result.settings = settings(name, options);
      std::erase_if(result.settings,
                    [](const Setting &setting) { return setting.name == "effort"; });
      return result;
    }
    settings(name, {{.name = "gain", .value = &result.leastGain},
                    {.name = "patience", .value = &result.patience},
                    {.name = "yield", .value = &result.leastYield}});
    if (depth == maxDepth)
      source.fail(at, fmt::format("fixpoints nest deeper than {}", maxDepth));
    expect('(');
    result.members = stages(depth + 1);
    expect(')');
    return result;
  }

  std::vector<Setting> settings(std::string_view owner, const std::vector<BoundOption> &options) {
    std::vector<Setting> list;
    if (!accept('<'))
      return list;
    do {
      Setting setting{std::string(word("the name of an option"))};
      const std::size_t begin = at - setting.name.size();
      setting.value = accept('=') ? word("a value") : "true";
      blame(begin, [&] { configure(owner, options, setting); });
      list.push_back(std::move(setting));
    } while (accept(',') || accept(';'));
    expect('>');
    return list;
  }

  Source source;
  const Catalog &catalog;
  std::size_t at = 0;
};

void addCallees(Pipeline &pipeline, const Catalog &catalog, int depth) {
  constexpr int deepestCall = 8;
  for (Stage &stage : pipeline) {
    addCallees(stage.members, catalog, depth);
    if (!stage.pass || stage.pass->info.calls.empty())
      continue;
    if (depth == deepestCall)
      throw Error(fmt::format("passes call each other in a circle, '{}' among them",
                              stage.pass->info.name));
    stage.callees = PipelineParser(stage.pass->info.calls, catalog).parse();
    addCallees(stage.callees, catalog, depth + 1);
  }
}

} // namespace

Tier Stage::tier() const {
  Tier dearest = pass ? pass->info.tier : Tier::Cheap;
  for (const Stage &member : members)
    dearest = std::max(dearest, member.tier());
  return dearest;
}

std::unique_ptr<AnyPass> Stage::createPass() const {
  std::unique_ptr<AnyPass> created = pass->create();
  for (const Setting &setting : settings)
    configure(pass->info.name, created->options(), setting);
  return created;
}

Pipeline parsePipeline(std::string_view text, const Catalog &catalog) {
  Pipeline pipeline = PipelineParser(text, catalog).parse();
  addCallees(pipeline, catalog, 0);
  return pipeline;
}

void removePass(Pipeline &pipeline, std::string_view name) {
  std::erase_if(pipeline,
                [&](const Stage &stage) { return stage.pass && stage.pass->info.name == name; });
  for (Stage &stage : pipeline) {
    removePass(stage.members, name);
    removePass(stage.callees, name);
  }
}

} // namespace conepass::detail
