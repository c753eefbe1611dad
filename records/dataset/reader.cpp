#include "records/dataset/reader.hpp"

#include <fmt/format.h>

#include "records/hdf5/hdf5_record.hpp"

namespace bewley {

DatasetReader::Arrays::Arrays(const hdf5::Object& group, const std::string& recorder)
    : waveforms(group.open("waveforms")),
      start(group.open("start")),
      rate(group.open("rate")),
      samples(group.open("samples")),
      to_primary(group.open("to_primary")),
      shape(waveforms.shape()),
      channels(group.open("channel").read_texts()),
      units(group.open("unit").read_texts()) {
  if (shape.size() != 3 || shape[1] != channels.size() || shape[1] != units.size())
    group.refuse(recorder + "/waveforms is not an array [case, channel, sample]");
}

DatasetReader::DatasetReader(const std::filesystem::path& path)
    : path_(path), file_(hdf5::Object::open_file(path)) {
  if (hdf5_content(file_) != Hdf5Content::dataset)
    file_.refuse("it holds the records of one run, and not a study's waveforms");
}

std::string DatasetReader::study() const {
  const std::lock_guard lock(mutex_);
  const std::optional<std::string> text = file_.text_attribute("study");
  if (!text) file_.refuse("it does not hold the study that made it");
  return *text;
}

std::size_t DatasetReader::cases() const {
  const std::lock_guard lock(mutex_);
  const hdf5::Shape shape = file_.open(std::string(dataset_table_name)).open("case").shape();
  return shape.empty() ? 0 : shape[0];
}

std::vector<std::string> DatasetReader::recorders() const {
  const std::lock_guard lock(mutex_);
  std::vector<std::string> names = file_.members();
  std::erase_if(names, [this](const std::string& name) {
    return name == dataset_table_name || !file_.open(name).is_group();
  });
  return names;
}

std::vector<std::string> DatasetReader::label_names() const {
  const std::lock_guard lock(mutex_);
  return file_.open(std::string(dataset_table_name)).members();
}

DatasetReader::Labels DatasetReader::labels(const std::string& name) const {
  const std::size_t count = cases();
  const std::lock_guard lock(mutex_);
  const hdf5::Object column = file_.open(std::string(dataset_table_name)).open(name);
  if (column.shape() != hdf5::Shape{count})
    file_.refuse(
        fmt::format("{}/{} does not have one value for each case", dataset_table_name, name));
  if (column.holds_text()) return column.read_texts();
  return column.read_unpacked({0}, {count});
}

const DatasetReader::Arrays& DatasetReader::arrays_of(const std::string& recorder) const {
  if (!arrays_.contains(recorder)) arrays_.try_emplace(recorder, file_.open(recorder), recorder);
  return arrays_.at(recorder);
}

RecorderLayout DatasetReader::layout(const std::string& recorder) const {
  const std::lock_guard lock(mutex_);
  const Arrays& arrays = arrays_of(recorder);
  return {recorder, arrays.channels, arrays.units, arrays.shape[2]};
}

TimeGrid DatasetReader::grid(const std::string& recorder, std::size_t number) const {
  const std::lock_guard lock(mutex_);
  const Arrays& arrays = arrays_of(recorder);
  const hdf5::Shape& shape = arrays.shape;
  if (number >= shape[0])
    file_.refuse(fmt::format("there is no case {}; the cases are 0 to {}", number, shape[0] - 1));
  const auto of_case = [number](const hdf5::Object& array) {
    return array.read_unpacked({number}, {1})[0];
  };
  const double samples = of_case(arrays.samples);
  if (!(samples >= 1 && samples <= static_cast<double>(shape[2])))
    file_.refuse(fmt::format("case {} has no waveforms; the study's results.csv says why", number));
  return {of_case(arrays.start), of_case(arrays.rate), static_cast<std::size_t>(samples)};
}

Record DatasetReader::record(const std::string& recorder, std::size_t number) const {
  const TimeGrid grid = this->grid(recorder, number);
  std::unique_lock lock(mutex_);
  const Arrays& arrays = arrays_of(recorder);
  const hdf5::Shape& shape = arrays.shape;
  const std::vector<double> ratios = arrays.to_primary.read_unpacked({number, 0}, {1, shape[1]});
  Record record{recorder, {}, {}};
  for (std::size_t k = 0; k < shape[1]; ++k) {
    Channel& channel = record.channels.emplace_back(
        Channel{arrays.channels[k], arrays.units[k],
                arrays.waveforms.read_unpacked({number, k, 0}, {1, 1, grid.count})});
    convert_to_si(channel);
    channel.transformer.primary = ratios[k];
    channel.is_secondary = ratios[k] != 1;
    if (channel.unit != status_unit) continue;
    record.statuses.push_back(
        {channel.name, false, {channel.values.begin(), channel.values.end()}});
    record.channels.pop_back();
  }
  lock.unlock();
  record.time = grid.times();
  record.origin.format = "HDF5";
  return record;
}

}  // namespace bewley
