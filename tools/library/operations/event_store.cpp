#include "tools/library/operations/event_store.hpp"

#include <nlohmann/json.hpp>

#include "records/base/version.hpp"
#include "records/input/text.hpp"
#include "records/system/pending_file.hpp"

namespace bewley {
namespace {

using Json = nlohmann::json;

constexpr int store_format = 1;
constexpr const char* store_name = "state.json";

std::string text_of(const std::optional<Timestamp>& stamp) { return stamp ? stamp->text() : ""; }

Json json_of(const RecordHeader& header) {
  const Origin& origin = header.origin;
  return {header.address,    header.name,           header.duration,         header.rate,
          header.measurands, header.refusal,        origin.format,           origin.station,
          origin.device,     text_of(origin.start), text_of(origin.trigger), origin.filter_cycles};
}

RecordHeader header_in(const Json& json) {
  const auto stamp = [&json](std::size_t place) {
    return Timestamp::from_text(json.at(place).get<std::string>());
  };
  return {json.at(0),
          json.at(1),
          {.format = json.at(6),
           .station = json.at(7),
           .device = json.at(8),
           .start = stamp(9),
           .trigger = stamp(10),
           .filter_cycles = json.at(11)},
          json.at(2),
          json.at(3),
          json.at(4),
          json.at(5)};
}

Json json_of(const EventRow& row) {
  Json json = Json::object();
  for (const auto& [key, cell] : row) {
    if (const auto* const number = std::get_if<double>(&cell)) json[key] = *number;
    if (const auto* const text = std::get_if<std::string>(&cell)) json[key] = *text;
  }
  return json;
}

EventRow row_in(const Json& json) {
  EventRow row;
  for (const auto& [key, value] : json.items())
    row[key] = value.is_number() ? ResultTable::Cell(value.get<double>())
                                 : ResultTable::Cell(value.get<std::string>());
  return row;
}

}  // namespace

EventStore EventStore::read(const std::filesystem::path& folder) {
  if (std::error_code ignored; !std::filesystem::exists(folder / store_name, ignored)) return {};
  try {
    const Json json = Json::parse(read_bytes(folder / store_name));
    EventStore store{.reports = json.at("reports")};
    if (json.at("format") != store_format || json.at("program") != program_version()) return store;
    for (const auto& [path, file] : json.at("files").items()) {
      File& own = store.files[path] = {file.at("signature")};
      std::ranges::transform(file.at("headers"), std::back_inserter(own.headers), header_in);
    }
    json.at("pairs").get_to(store.pairs);
    for (const auto& [key, row] : json.at("events").items()) store.events[key] = row_in(row);
    return store;
  } catch (const Json::exception&) {
    return {};
  }
}

void EventStore::write(const std::filesystem::path& folder) const {
  Json json{{"format", store_format}, {"program", program_version()},
            {"reports", reports},     {"files", Json::object()},
            {"pairs", pairs},         {"events", Json::object()}};
  for (const auto& [path, file] : files) {
    Json& own = json["files"][path] = {{"signature", file.signature}, {"headers", Json::array()}};
    for (const RecordHeader& header : file.headers) own["headers"].push_back(json_of(header));
  }
  for (const auto& [key, row] : events) json["events"][key] = json_of(row);
  write_whole_file(folder / store_name, json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace bewley
