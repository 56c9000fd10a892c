#include "formats/text_file.hpp"

#include <compact_enc_det/compact_enc_det.h>
#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>

#include "text/errors.hpp"

namespace oedo {
namespace {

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

/// Its name for iconv. A table has few letters, so the detector is told that Windows-1252 is the most usual.
std::string detect_encoding(std::string_view bytes) {
  int examined = 0;
  bool is_reliable = false;
  const Encoding found = CompactEncDet::DetectEncoding(bytes.data(), static_cast<int>(bytes.size()), nullptr, nullptr,
                                                       "windows-1252", UNKNOWN_ENCODING, UNKNOWN_LANGUAGE,
                                                       CompactEncDet::WEB_CORPUS, true, &examined, &is_reliable);
  // Files that look like these use the larger sets that contain them.
  if (found == ISO_8859_1 || found == ASCII_7BIT) return "windows-1252";
  if (found == CHINESE_GB || found == GBK) return "GB18030";
  return MimeEncodingName(found);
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

std::string shown_name(const std::filesystem::path& path) {
  return is_utf8(path.filename().string()) ? path.filename().string() : "data";
}

Text decode_text(std::string name, std::string_view bytes) {
  const std::string encoding =
      bytes.find('\0') == std::string_view::npos && is_utf8(bytes) ? "UTF-8" : detect_encoding(bytes);
  std::optional<std::string> text = convert(bytes, encoding.c_str());
  if (!text || text->find('\0') != std::string::npos)
    throw InputError(name + ": is not text in an encoding that oedo knows. Save it as plain text in UTF-8.");
  while (text->starts_with("\ufeff")) text->erase(0, 3);
  if (text->ends_with('\x1a')) text->pop_back();  // The end-of-file mark of DOS.
  unify_line_ends(*text);
  return {std::move(name), std::move(*text),
          encoding.starts_with("UTF") ? Note() : Note::info("encoding", {{"encoding", encoding}})};
}

}  // namespace oedo
