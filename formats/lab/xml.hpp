#pragma once

#include <pugixml.hpp>
#include <string_view>
#include <vector>

// XML with any namespace prefixes. No entity of a document's own is ever expanded, and nothing is fetched.
namespace oedo {

/// The text is UTF-8. Throws InputError if it is malformed, too large, too deep, or has a DOCTYPE.
void load_xml(std::string_view text, pugi::xml_document& document);

std::string_view local_name(const pugi::xml_node& node);

/// The elements of this name at any depth, in order.
std::vector<pugi::xml_node> find_all(const pugi::xml_node& root, std::string_view name);
/// The first of them, or an empty node.
pugi::xml_node find_first(const pugi::xml_node& root, std::string_view name);

}  // namespace oedo
