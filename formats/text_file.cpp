#include "formats/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>

#include "text/errors.hpp"

namespace oedo {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert(std::string_view bytes, const char* from, const char* to = "UTF-8") {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string out;
  char* in = const_cast<char*>(bytes.data());  // iconv does not write to it.
  std::size_t in_left = bytes.size();
  bool sound = true;
  while (sound && in_left > 0) {
    std::array<char, 16384> buffer;
    char* next = buffer.data();
    std::size_t room = buffer.size();
    sound = iconv(converter, &in, &in_left, &next, &room) != static_cast<std::size_t>(-1) || errno == E2BIG;
    out.append(buffer.data(), next);
  }
  iconv_close(converter);
  return sound ? std::optional(std::move(out)) : std::nullopt;
}

/// The encoding that the bytes declare or plainly show, or null.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  // With no mark, UTF-16 shows by a zero in every other byte of its Latin letters.
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 512);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < 2 * pairs; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (zeros[1] > pairs / 2) return "UTF-16LE";
  if (zeros[0] > pairs / 2) return "UTF-16BE";
  return nullptr;
}

/// CR LF, a lone CR and the CR CR LF of a file converted twice each become one LF.
void unify_line_ends(std::string& text) {
  std::size_t out = 0;
  for (std::size_t in = 0; in < text.size(); ++in) {
    const std::string_view rest = std::string_view(text).substr(in, 3);
    if (rest[0] == '\r' && (rest.starts_with("\r\n") || rest == "\r\r\n")) continue;
    text[out++] = rest[0] == '\r' ? '\n' : rest[0];
  }
  text.resize(out);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t limit) {
  const auto fail = [&] {
    return InputError(fmt::format("{}: cannot be read: {}.", path.string(), std::strerror(errno)));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), &std::fclose);
  if (!file) throw fail();
  const auto refuse_above_limit = [&](std::uintmax_t size) {
    if (size <= limit) return;
    throw InputError(
        fmt::format("{}: is larger than the limit of {} MiB. Is it the right file?", path.string(), limit >> 20));
  };
  std::string bytes;
  std::error_code has_no_size;  // Such as a pipe.
  if (const std::uintmax_t size = std::filesystem::file_size(path, has_no_size); !has_no_size) {
    refuse_above_limit(size);
    bytes.reserve(static_cast<std::size_t>(size));
  }
  std::array<char, 65536> buffer;
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    bytes.append(buffer.data(), count);
    refuse_above_limit(bytes.size());
  }
  if (std::ferror(file.get()) != 0) throw fail();
  return bytes;
}

bool is_utf8(std::string_view bytes) {
  unsigned char bits = 0;
  for (const char c : bytes) bits |= static_cast<unsigned char>(c);
  return bits < 0x80 || convert(bytes, "UTF-8", "UTF-16LE").has_value();
}

bool is_decoded(std::string_view bytes) {
  return bytes.find('\r') == std::string_view::npos && bytes.find('\0') == std::string_view::npos &&
         !bytes.starts_with("\xef\xbb\xbf") && !bytes.ends_with('\x1a') && is_utf8(bytes);
}

bool is_in_code_page(std::string_view bytes) {
  return wide_encoding(bytes) == nullptr && !bytes.starts_with("\xef\xbb\xbf") && !is_utf8(bytes);
}

std::string shown_name(const std::filesystem::path& path) {
  return is_utf8(path.filename().string()) ? path.filename().string() : "data";
}

std::optional<std::string> decode_as(std::string_view bytes, const char* encoding) {
  std::optional<std::string> content = convert(bytes, encoding);
  if (!content || content->find('\0') != std::string::npos) return std::nullopt;
  if (content->ends_with('\x1a')) content->pop_back();
  unify_line_ends(*content);
  return content;
}

Text decode_text(std::string name, std::string_view bytes) {
  Text text{.name = std::move(name)};
  std::optional<std::string> content;
  if (const char* encoding = wide_encoding(bytes)) {
    content = convert(bytes, encoding);
  } else if (is_utf8(bytes)) {
    content = std::string(bytes);
  } else if (!bytes.starts_with("\xef\xbb\xbf")) {
    content = convert(bytes, "WINDOWS-1252");
    text.assumption =
        text.name + ": is not UTF-8, so it was read as Windows-1252. Save it as UTF-8 if letters look wrong.";
  }
  if (!content || content->find('\0') != std::string::npos) {
    throw InputError(text.name + ": is not text in UTF-8, UTF-16 or Windows-1252. Save it as plain text in UTF-8.");
  }
  text.content = std::move(*content);
  while (text.content.starts_with("\xef\xbb\xbf")) text.content.erase(0, 3);
  if (text.content.ends_with('\x1a')) text.content.pop_back();  // The end-of-file mark of DOS.
  unify_line_ends(text.content);
  return text;
}

}  // namespace oedo
