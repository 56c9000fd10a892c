#pragma once

#include "commands/arguments.hpp"
#include "formats/lab/field_record.hpp"

// The options of a command that reads laboratory files.
namespace oedo::commands {

inline constexpr Option pick_option{
    "pick", "NAME=VALUE",
    "overrule an automatic choice; may be repeated:\nkind=crs|incremental|curve\nvirgin=100 kPa..400 "
    "kPa\nrecompression=10 kPa..50 kPa\ncasagrande=60 kPa\nstep.2.root_time=15 s..4 min\nstep.2.zero=15 "
    "s\nstep.2.tangent=8 min\nstep.2.secondary=4 h..24 h\nstep.2.hyperbola=5 min..20 "
    "min\nxi=5|fit\ntheory=linear|nonlinear\nflooding=none\nmend=none\nreplay=none\nwindow=20\nphases=36 h;40 "
    "h\nrate=1 %/h",
    true};

inline constexpr Option test_option{"test", "N", "take only the Nth test of the file"};

/// Of a file of readings or of cases: what messages call it, and all that it holds. Throws InputError.
std::string name_of(const Input& data, const char* if_not_utf8);
std::string bytes_of(Arguments& arguments, const Input& data);

std::vector<Option> lab_options();

/// The tests of a file, or the one that the options pick. Throws InputError.
std::vector<lab::Test> read_chosen_tests(Arguments& arguments, const Input& data);

/// The same two for the plates and piezometers of a site.
std::vector<Option> site_reading_options();
lab::FieldRecord read_site_readings(Arguments& arguments, const Input& data, bool has_case = true);

/// The options that say whose test it is.
std::vector<Option> identity_options();
/// Puts what they say in place of what the file says, and returns any warning. Throws InputError.
Notes overrule_identities(const Arguments& arguments, std::vector<lab::Test>& tests);
std::vector<lab::Station> read_site_stations(Arguments& arguments, std::span<const Input> files, bool has_case,
                                             Notes& notes);

}  // namespace oedo::commands
