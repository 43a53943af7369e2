#include "conepass/ir/formats/common/file.hpp"

#include "conepass/ir/formats/common/compression.hpp"
#include "conepass/ir/formats/common/encoding.hpp"
#include "conepass/ir/formats/common/text.hpp"
#include "conepass/ir/support/buffer.hpp"

#include <array>
#include <cerrno>
#include <fcntl.h>
#include <fmt/core.h>
#include <list>
#include <optional>
#include <random>
#include <sys/stat.h>
#include <unistd.h>
#include <utility>

namespace conepass::detail {
namespace {

namespace fs = std::filesystem;

/// Passes on the result of a system call, unless it tells of a failure.
template <class Result>
Result checked(Result result) {
  if (result < 0)
    throw Error(std::generic_category().message(errno));
  return result;
}

class OpenFile {
public:
  OpenFile(const fs::path &path, int flags)
      : descriptor(checked(::open(path.c_str(), flags | O_CLOEXEC, 0666))) {}
  OpenFile(const OpenFile &) = delete;
  OpenFile &operator=(const OpenFile &) = delete;
  ~OpenFile() {
    if (descriptor >= 0)
      ::close(descriptor);
  }

  [[nodiscard]] int get() const { return descriptor; }
  /// Some file systems report a full disk only here.
  void close() { checked(::close(std::exchange(descriptor, -1))); }

private:
  int descriptor;
};

std::string readAll(int descriptor) {
  struct stat status{};
  checked(::fstat(descriptor, &status));
  if (S_ISDIR(status.st_mode))
    throw Error("it is a folder");
  checkFileSize(status.st_size);
  std::string bytes;
  reserveToFill(bytes, status.st_size);
  std::array<char, 1U << 16U> buffer;
  while (const ssize_t count = ::read(descriptor, buffer.data(), buffer.size())) {
    if (count < 0 && errno == EINTR)
      continue;
    checkFileSize(bytes.size() + checked(count));
    bytes.append(buffer.data(), count);
  }
  return bytes;
}

void writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty())
    if (const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
        count >= 0 || errno != EINTR)
      bytes.remove_prefix(checked(count));
}

/// Reopening a standard stream that is redirected to a file would overwrite what it holds.
std::optional<int> standardStream(const fs::path &path) {
  if (path == "/dev/stdout" || path == "/dev/fd/1")
    return STDOUT_FILENO;
  if (path == "/dev/stderr" || path == "/dev/fd/2")
    return STDERR_FILENO;
  return std::nullopt;
}

/// Unlike fs::canonical, this follows a link to a file that does not exist yet.
fs::path followLinks(fs::path path) {
  while (fs::is_symlink(path))
    path = path.parent_path() / fs::read_symlink(path);
  return path;
}

/// Runs `action`, and turns the bare reason for its failure into a complete message.
template <class Action>
auto withFileName(std::string_view verb, const fs::path &path, Action action) {
  std::string reason;
  try {
    return action();
  } catch (const Error &error) {
    reason = error.what();
  } catch (const fs::filesystem_error &error) {
    reason = error.code().message();
  } catch (const std::bad_alloc &) {
    reason = "it does not fit in memory";
  }
  throw Error(fmt::format("cannot {} '{}': {}", verb, path.string(), reason));
}

std::optional<Compression> compressionOfName(const fs::path &path) {
  const std::string extension = toLower(path.extension().string());
  if (extension == ".gz")
    return Compression::Gzip;
  if (extension == ".bz2")
    return Compression::Bzip2;
  return std::nullopt;
}

/// An output that is written beside its place, and vanishes unless it is published. What goes to a
/// stream or a device cannot be held back.
class PendingFile {
public:
  explicit PendingFile(fs::path path) : path(std::move(path)) {}
  PendingFile(const PendingFile &) = delete;
  PendingFile &operator=(const PendingFile &) = delete;
  ~PendingFile() {
    if (!temporary.empty())
      ::unlink(temporary.c_str());
  }

  void write(std::string_view bytes) {
    withFileName("write", path, [&] {
      if (const std::optional<Compression> compression = compressionOfName(path))
        writeBytes(compress(bytes, *compression));
      else
        writeBytes(bytes);
    });
  }

  void publish() {
    if (!temporary.empty())
      withFileName("write", path, [&] { fs::rename(temporary, followLinks(path)); });
    temporary.clear();
  }

private:
  void writeBytes(std::string_view bytes) {
    if (const std::optional<int> stream = standardStream(path))
      return writeAll(*stream, bytes);
    const fs::file_status status = fs::status(path); // throws on a cycle of links
    if (fs::is_directory(status))
      throw Error("it is a folder");
    if (!fs::is_other(status))
      return writeTemporary(status, bytes);
    OpenFile device(path, O_WRONLY);
    writeAll(device.get(), bytes);
    device.close();
  }

  void writeTemporary(fs::file_status old, std::string_view bytes) {
    // A rename asks only for the right to write to the folder.
    if (fs::exists(old))
      checked(::access(path.c_str(), W_OK));
    const fs::path name = followLinks(path).parent_path() /
                          fmt::format(".conepass-{:08x}.tmp", std::random_device{}());
    OpenFile file(name, O_WRONLY | O_CREAT | O_EXCL);
    temporary = name;
    std::error_code unsupported;
    if (fs::exists(old))
      fs::permissions(temporary, old.permissions(), unsupported);
    writeAll(file.get(), bytes);
    file.close();
  }

  fs::path path;
  fs::path temporary;
};

} // namespace

std::string readFile(const fs::path &path) {
  return withFileName("read", path,
                      [&] { return decompress(readAll(OpenFile(path, O_RDONLY).get())); });
}

std::string readTextFile(const fs::path &path, const WarningHandler &warn) {
  std::string bytes = readFile(path);
  return withFileName("read", path,
                      [&] { return decodeText(std::move(bytes), path.string(), warn); });
}

void writeFile(const fs::path &path, std::string_view bytes) {
  PendingFile file(path);
  file.write(bytes);
  file.publish();
}

void OutputFiles::write() {
  std::list<PendingFile> pending;
  for (const auto &[path, bytes] : std::exchange(files, {}))
    pending.emplace_back(path).write(bytes);
  for (PendingFile &file : pending)
    file.publish();
}

std::string formatExtension(const fs::path &path) {
  return toLower((compressionOfName(path) ? path.stem() : path).extension().string());
}

} // namespace conepass::detail
