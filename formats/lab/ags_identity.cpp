#include "formats/lab/ags_groups.hpp"

#include <fmt/core.h>

#include "formats/lab/words.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// Empty if it only fills a field that the rules require.
std::string stated(std::string_view field) {
  if (is_one_of(lower_case(field), "not stated|undefined|unknown|n/a|-")) return "";
  // The apostrophe is there to keep a spreadsheet from taking it for a formula.
  if (field.starts_with('\'') && field.find_first_of("=+-@") == 1) field.remove_prefix(1);
  return tidy_label(field);
}

}  // namespace

std::vector<std::string> sample_key(const AgsGroup::Row& row) {
  std::vector<std::string> key;
  for (const std::string_view heading : {"LOCA_ID", "SAMP_REF", "SAMP_TYPE", "SAMP_ID"}) key.emplace_back(row[heading]);
  key.push_back(depth_key(row["SAMP_TOP"]));
  return key;
}

std::string depth_key(std::string_view field) {
  const double depth = number_in(field, '.');
  return std::isnan(depth) ? std::string(field) : fmt::format("{}", depth);
}

lab::Identity ags_identity(const AgsFile& file, const AgsGroup& group, const AgsGroup::Row& row) {
  const AgsGroup::Row none;
  const AgsGroup::Row& project = file.project.rows.empty() ? none : file.project.rows.front();
  const AgsGroup::Row& transfer = file.transfer.rows.empty() ? none : file.transfer.rows.front();
  lab::Identity identity{.project = stated(project["PROJ_NAME"]),
                         .project_id = stated(project["PROJ_ID"]),
                         .client = stated(project["PROJ_CLNT"]),
                         .laboratory = stated(row["CONG_LAB"]),
                         .location = stated(row["LOCA_ID"]),
                         .sample = stated(row["SAMP_REF"]),
                         .sample_id = stated(row["SAMP_ID"]),
                         .sample_type = stated(row["SAMP_TYPE"]),
                         .specimen = stated(row["SPEC_REF"]),
                         .description = stated(row["SPEC_DESC"]),
                         .sample_top = group.length(row, "SAMP_TOP"),
                         .specimen_depth = group.length(row, "SPEC_DPTH"),
                         .test_type = stated(row["CONG_TYPE"]),
                         .condition = stated(row["CONG_COND"])};
  for (const std::string_view heading : {"SAMP_TYPE", "CONG_TYPE", "CONG_COND"}) {
    for (const std::string& code : split(row[heading], '+')) {
      const auto meaning = file.meanings.find(fmt::format("{} {}", heading, code));
      if (meaning != file.meanings.end() && !meaning->second.empty()) identity.meanings.insert(*meaning);
    }
  }
  if (file.is_hydraulic && identity.test_type.empty()) identity.test_type = "ESCG";
  const auto sample = file.descriptions.find(sample_key(row));
  if (identity.description.empty() && sample != file.descriptions.end()) identity.description = stated(sample->second);
  // The format has no field for the date of this test.
  const std::string issued = stated(file.version == 3 ? project["PROJ_DATE"] : transfer["TRAN_DATE"]);
  if (!issued.empty()) identity.date = issued + " (file issued)";
  if (!row["CONG_DATE"].empty()) identity.date = stated(row["CONG_DATE"]);
  return identity;
}

}  // namespace oedo
