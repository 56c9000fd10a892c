#pragma once

#include "lab/test.hpp"
#include "report/page/page.hpp"

// Whose tests a page is about.
namespace oedo::report {

/// Without the columns that have nothing but dashes below the header.
TextTable without_empty_columns(TextTable table);

/// The start of a table with a row for each test: its number, its name, and where its sample came from.
Phrases overview_header();
Phrases overview_row(std::size_t number, const std::string& name, const lab::Identity& identity);

/// Shows the project once, if these are several tests that share it, and says whether it did.
bool show_shared_project(Page& page, const std::vector<lab::Identity>& identities);
/// Shows what is known, if anything is.
void show_identity(Page& page, const lab::Identity& identity, bool with_project);

}  // namespace oedo::report
