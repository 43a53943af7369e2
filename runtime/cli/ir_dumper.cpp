#include "conepass/runtime/cli/ir_dumper.hpp"

#include "conepass/ir/formats/cir/cir.hpp"
#include "conepass/ir/formats/common/file.hpp"

#include <fmt/core.h>

namespace conepass::detail::cli {

IrDumper::IrDumper(DumpRequest dumps, const Catalog &catalog, const Problem &problem)
    : request(std::move(dumps)), filter(request.filter, problem) {
  request.changed = request.changed || (!filter.isEmpty() && !isActive());
  for (const auto *names : {&request.before, &request.after})
    for (const std::string &name : *names)
      if (std::ranges::count(reformulate::names, name) == 0)
        std::ignore = catalog.pass(name);
  if (request.folder.empty())
    return;
  if (!isActive())
    throw Error("--print-to needs something to print: add --print-after-all, for example");
  std::error_code error;
  std::filesystem::create_directories(request.folder, error);
  if (error)
    throw Error(fmt::format("{}: cannot make this folder: {}", request.folder, error.message()));
}

bool IrDumper::isActive() const {
  return request.changed || request.beforeAll || request.afterAll || !request.before.empty() ||
         !request.after.empty();
}

void IrDumper::beforePipeline(const RewriteDriver &problem) {
  if (request.changed)
    tracker.emplace(problem, filter);
}

void IrDumper::beforePass(const PassInfo &pass, const RewriteDriver &problem) {
  if (wantsBefore(pass.name))
    dump("before", pass.name, problem.snapshot());
}

void IrDumper::afterPass(const PassInfo &pass, const RewriteDriver &problem) {
  if (wantsAfter(pass.name))
    dump("after", pass.name, problem.snapshot());
  if (!tracker || std::exchange(numTransforms, problem.numTransforms()) == problem.numTransforms())
    return;
  std::string diff;
  for (const std::string &line : tracker->takeDiff(problem))
    diff += line + '\n';
  if (!diff.empty())
    write("changed by", pass.name, "diff", diff);
}

void IrDumper::dump(const Problem &before, const Reformulation &step) {
  if (wantsBefore(step.name))
    dump("before", step.name, before);
  if (wantsAfter(step.name))
    dump("after", step.name, step.result);
}

bool IrDumper::wantsBefore(std::string_view name) const {
  return request.beforeAll || std::ranges::count(request.before, name) > 0;
}

bool IrDumper::wantsAfter(std::string_view name) const {
  return request.afterAll || std::ranges::count(request.after, name) > 0;
}

void IrDumper::dump(std::string_view when, std::string_view name, const Problem &problem) {
  write(when, name, "cir",
        filter.isEmpty() ? printCir(problem) : printCir(excerpt(problem, filter)));
}

void IrDumper::write(std::string_view when, std::string_view name, std::string_view extension,
                     std::string_view body) {
  const std::string text = fmt::format("# *** IR {} {} ***\n{}", when, name, body);
  if (request.folder.empty())
    fmt::print(stderr, "{}\n", text);
  else
    writeFile(std::filesystem::path(request.folder) / fmt::format("{:04}-{}-{}.{}", ++numDumps,
                                                                  when.substr(0, when.find(' ')),
                                                                  name, extension),
              text);
}

} // namespace conepass::detail::cli
