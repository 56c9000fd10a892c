#pragma once

#include "formats/case/case.hpp"
#include "studies/fit/specimen.hpp"
#include "studies/fit/start.hpp"

// A laboratory's specimen and its loading, in the keys of a case.
namespace oedo {

/// A case of this specimen and soil under the law of this name, with no stages.
std::string starting_case(const lab::Specimen& specimen, const studies::SoilEstimate& soil, const std::string& model);

/// What turns the case's specimen into this one.
Settings specimen_settings(const lab::Specimen& specimen, const studies::GivenCase& input);

/// What gives a case these stages.
std::string stages_setting(const std::vector<Stage>& stages);

/// Whether the model is one of those that have a `bend` and need no initial stress.
bool yields_gradually(std::string_view model);

/// The models from which a fit can start with no case.
std::vector<std::string> starting_models();

}  // namespace oedo
