#include "formats/units.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <algorithm>
#include <cmath>

#include "formats/text_file.hpp"
#include "text/errors.hpp"

namespace oedo {
namespace {

using namespace std::string_literals;

// The US factors are those of NIST Special Publication 811.
TEST(Units, ConvertToMetresSecondsAndKilopascals) {
  for (const auto& [text, kind, value] :
       std::vector<std::tuple<std::string, Dimension, double>>{{"63,5 mm", dimension::length, 0.0635},
                                                               {" +2.5in ", dimension::length, 0.0635},
                                                               {"0,125 m", dimension::length, 0.125},
                                                               {"20\u00a0µm", dimension::length, 2e-5},
                                                               {"1 yr", dimension::time, 31557600},
                                                               {"1 psi", dimension::stress, 6.894757},
                                                               {"1 tsf", dimension::stress, 95.76052},
                                                               {"1 kgf/cm²", dimension::stress, 98.0665},
                                                               {"1.000 kN/m^2", dimension::stress, 1},
                                                               {"62.4 pcf", dimension::unit_weight, 62.4 * 0.1570875},
                                                               {"1 1/MPa", dimension::compressibility, 1e-3},
                                                               {"1 m²/MN", dimension::compressibility, 1e-3},
                                                               {"1 MPa⁻¹", dimension::compressibility, 1e-3},
                                                               {"1,5e−7 cm/s", dimension::permeability, 1.5e-9},
                                                               {"1 ft/d", dimension::permeability, 3.527778e-6},
                                                               {"−0.36 %/h", dimension::strain_rate, -1e-6},
                                                               {"1e-6/s", dimension::strain_rate, 1e-6},
                                                               {"1e-6 s^-1", dimension::strain_rate, 1e-6},
                                                               {"20 %", {}, 0.2}}) {
    EXPECT_NEAR(parse_quantity(text, kind), value, 1e-6 * std::abs(value)) << text;
  }
}

TEST(Units, DoubtfulQuantitiesAreRefused) {
  for (const char* text : {"1,000 kPa",    "-12,500 kPa", "1,000.5 kPa", "1.000,5 kPa", "1 000 kPa",
                           "1,000,000 Pa", "1'000 kPa",   "100",         "kPa",         "",
                           "nan kPa",      "inf kPa",     "1e999 kPa",   "1e308 GPa",   "1 mPa",
                           "1 mm",         "1 kPa/",      "1 kPa^",      "1 kPa 2",     "0x10 kPa",
                           "+-1 kPa",      "1 kPa %"}) {
    EXPECT_THROW(parse_quantity(text, dimension::stress), QuantityError) << text;
  }
}

TEST(Units, AnyNumberSurvivesWritingWithEitherDecimalMark) {
  EXPECT_TRUE(rc::check([](double number, bool comma) {
    std::string text = fmt::format("{:.17e} kPa", number);
    if (comma) std::replace(text.begin(), text.end(), '.', ',');
    RC_ASSERT(parse_quantity(text, dimension::stress) == number);
  }));
}

TEST(Units, AnyTextGivesAFiniteValueOrARefusal) {
  EXPECT_TRUE(rc::check([] {
    const auto pieces = *rc::gen::container<std::vector<std::string>>(rc::gen::element<std::string>(
        "1", "000", ",", ".", "e", "-", "+", " ", "/", "^", "m", "kPa", "²", "%", "\xff", "9999999999"));
    std::string text;
    for (std::size_t i = 0; i < pieces.size() && i < 7; ++i) text += pieces[i];
    try {
      RC_ASSERT(std::isfinite(parse_quantity(text, dimension::stress)));
    } catch (const QuantityError& error) {
      RC_ASSERT(std::string_view(error.what()).ends_with('.'));
    }
  }));
}

TEST(Encodings, AllGiveTheSameText) {
  for (const std::string& bytes : {"a = m²\nb"s, "\xef\xbb\xbf"s + "a = m²\r\nb", "a = m\xb2\rb"s, "a = m²\r\r\nb\x1a"s,
                                   "\xff\xfe"s + "a\0 \0=\0 \0m\0\xb2\0\r\0\n\0b\0"s,
                                   "\xfe\xff\0a\0 \0=\0 \0m\0\xb2\0\n\0b"s, "a\0 \0=\0 \0m\0\xb2\0\n\0b\0"s}) {
    EXPECT_EQ(decode_text("a", bytes).content, "a = m²\nb");
  }
}

TEST(Encodings, ALegacyCodePageIsAStatedAssumption) {
  EXPECT_EQ(decode_text("a", "m\xb2").assumption.code, "encoding");
  EXPECT_FALSE(decode_text("a", "m²").assumption);
}

TEST(Encodings, BinaryAndTruncatedFilesAreRefused) {
  EXPECT_THROW(decode_text("a", "PK\x03\x04\0\0\x08 zip archive"s), InputError);
  EXPECT_THROW(decode_text("a", "\xff\xfe"s + "a\0b"s), InputError);
}

}  // namespace
}  // namespace oedo
