#include "formats/lab/xml.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/lab/lab_file.hpp"
#include "text/errors.hpp"

namespace oedo {
namespace {

struct DepthCheck : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& node) override { return depth() <= deepest_xml && node.type() != pugi::node_doctype; }
};

}  // namespace

void load_xml(std::string_view text, pugi::xml_document& document) {
  if (text.size() > largest_xml)
    throw InputError(fmt::format("has more than {} MiB of XML. Split it.", largest_xml >> 20));
  const pugi::xml_parse_result result = document.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_doctype | pugi::parse_ws_pcdata_single,
      pugi::encoding_utf8);
  if (!result) {
    const std::string_view before = text.substr(0, static_cast<std::size_t>(result.offset));
    throw InputError(fmt::format("row {}: is not sound XML ({}). It may have been cut short; get it again.",
                                 1 + std::count(before.begin(), before.end(), '\n'), result.description()));
  }
  DepthCheck check;
  if (!document.traverse(check)) {
    throw InputError(
        fmt::format("has a DOCTYPE, whose entities oedo does not expand, or is nested more than {} deep. No laboratory "
                    "file needs either.",
                    deepest_xml));
  }
}

std::string_view local_name(const pugi::xml_node& node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

std::vector<pugi::xml_node> find_all(const pugi::xml_node& root, std::string_view name) {
  std::vector<pugi::xml_node> found;
  root.find_node([&](const pugi::xml_node& node) {
    if (local_name(node) == name) found.push_back(node);
    return false;
  });
  return found;
}

pugi::xml_node find_first(const pugi::xml_node& root, std::string_view name) {
  return root.find_node([&](const pugi::xml_node& node) { return local_name(node) == name; });
}

}  // namespace oedo
