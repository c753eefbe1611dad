// What the installed header's classes hold, and how its types become those of the layers below.
#pragma once

#include "studies/definition/study_locators.hpp"
#include "tools/library/bewley/bewley.hpp"

namespace bewley::api {

struct Record::Data {
  std::shared_ptr<const bewley::Record> record;
};

struct Line::Data {
  LineData line;
};

[[nodiscard]] Record shared(std::shared_ptr<const bewley::Record> record);
[[nodiscard]] Record shared(bewley::Record record);
[[nodiscard]] Line shared(LineData line);

[[nodiscard]] Estimate public_estimate(const bewley::Estimate& estimate);
/// The functions refer to `locators`, which must outlive them.
[[nodiscard]] std::vector<OwnFunction> own_functions(const std::vector<OwnLocator>& locators);

}  // namespace bewley::api
