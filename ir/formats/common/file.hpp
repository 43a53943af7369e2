// Reading and writing whole files. Every failure is an Error that names the file.
#pragma once

#include "conepass/ir/support/error.hpp"

#include <cstdint>
#include <filesystem>
#include <vector>

namespace conepass::detail {

/// The most that a file may hold, after decompression.
inline constexpr std::uint64_t maxFileBytes = std::uint64_t{16} << 30U;

/// The bytes of a file or pipe, decompressed if they begin like gzip or bzip2 data.
std::string readFile(const std::filesystem::path &path);

/// Like readFile, and decoded to UTF-8 with no byte-order mark. No parser decodes for itself.
std::string readTextFile(const std::filesystem::path &path, const WarningHandler &warn);

/// Writes a file whole or not at all, compressed if its name ends in .gz or .bz2. A symbolic link
/// is followed; a device or pipe is written directly.
void writeFile(const std::filesystem::path &path, std::string_view bytes);

/// Files that belong together, such as a reduced problem and its log.
class OutputFiles {
public:
  void add(std::filesystem::path path, std::string bytes) {
    files.emplace_back(std::move(path), std::move(bytes));
  }
  /// Writes each as `writeFile` does, but replaces none until all have been written.
  void write();

private:
  std::vector<std::pair<std::filesystem::path, std::string>> files;
};

/// The extension that tells the format, in lower case: ".mps" for "AFIRO.MPS.gz".
std::string formatExtension(const std::filesystem::path &path);

} // namespace conepass::detail
