#include "records/dataset/writer.hpp"

#include <algorithm>
#include <utility>

#include "records/hdf5/hdf5_record.hpp"

namespace bewley {
namespace {

constexpr std::size_t cases_at_once = 8192;

void write_index_axis(const hdf5::Object& group, const std::string& name, std::size_t size) {
  DatasetColumn axis(group.create_array(name, hdf5::Type::int64, {size}), 0);
  axis.array().make_axis(name);
  for (std::size_t k = 0; k < size; ++k) axis.add(static_cast<double>(k));
  axis.close();
}

}  // namespace

void DatasetColumn::add(double value) {
  numbers_.push_back(value);
  if (numbers_.size() == cases_at_once * std::max<std::size_t>(1, width_)) flush();
}

void DatasetColumn::add(std::string_view text) {
  texts_.emplace_back(text);
  if (texts_.size() == cases_at_once) flush();
}

void DatasetColumn::flush() {
  const std::size_t cases = texts_.size() + numbers_.size() / std::max<std::size_t>(1, width_);
  if (!texts_.empty()) {
    array_.write_texts(written_, texts_);
  } else if (cases > 0 && width_ == 0) {
    array_.write_block({written_}, {cases}, numbers_);
  } else if (cases > 0) {
    array_.write_block({written_, 0}, {cases, width_}, numbers_);
  }
  written_ += cases;
  numbers_.clear();
  texts_.clear();
}

void DatasetColumn::close() {
  flush();
  array_.close();
}

DatasetWriter::DatasetWriter(const std::filesystem::path& path, std::size_t cases,
                             std::span<const RecorderLayout> recorders, int compression,
                             const std::string& study)
    : cases_(cases), root_(hdf5::Object::create_file_of_chunks(path)) {
  mark_hdf5_file(root_, Hdf5Content::dataset);
  root_.set_attribute("study", study);
  for (const RecorderLayout& layout : recorders) {
    hdf5::Object group = root_.create_group(layout.name);
    hdf5::Object waveforms =
        group.create_sparse_array("waveforms", {cases, layout.channels.size(), layout.most_samples},
                                  {1, layout.channels.size(), layout.chunk_samples()}, compression);
    recorders_.push_back({layout, layout.most_samples, std::move(group), std::move(waveforms)});
  }
}

void DatasetWriter::write_case(std::size_t number, std::span<PackedRecord> records) {
  for (std::size_t k = 0; k < records.size(); ++k) {
    Recorder& recorder = recorders_[k];
    if (recorder.capacity < records[k].grid.count) {
      recorder.capacity = records[k].grid.count;
      recorder.waveforms.grow({cases_, recorder.layout.channels.size(), recorder.capacity});
    }
    std::size_t first = 0;
    for (Chunk& chunk : records[k].chunks) {
      chunk.offset = root_.end_of_file();
      recorder.waveforms.write_chunk({number, 0, first}, chunk.bytes());
      // HDF5 puts the index before an array's first chunk, so that chunk's offset is looked up.
      if (!std::exchange(recorder.has_index, true))
        chunk.offset = recorder.waveforms.chunk_offset({number, 0, first});
      first += recorder.layout.chunk_samples();
    }
  }
}

DatasetColumn& DatasetWriter::add_along(const hdf5::Object& group, const std::string& name,
                                        hdf5::Type type, const std::string& unit,
                                        std::size_t width) {
  DatasetColumn& column = columns_.emplace_back(
      group.create_array(name, type, width == 0 ? hdf5::Shape{cases_} : hdf5::Shape{cases_, width}),
      width);
  column.array().attach_axis(0, group.open("case"));
  if (!unit.empty()) column.array().set_attribute("unit", unit);
  return column;
}

void DatasetWriter::describe(Recorder& recorder) {
  const hdf5::Object& group = recorder.group;
  const RecorderLayout& layout = recorder.layout;
  write_index_axis(group, "case", cases_);
  const hdf5::Object channels =
      group.create_array("channel", hdf5::Type::text, {layout.channels.size()});
  channels.write_texts(0, layout.channels);
  channels.make_axis("channel");
  write_index_axis(group, "sample", recorder.capacity);
  recorder.waveforms.attach_axis(0, group.open("case"));
  recorder.waveforms.attach_axis(1, channels);
  recorder.waveforms.attach_axis(2, group.open("sample"));
  const hdf5::Object units = group.create_array("unit", hdf5::Type::text, {layout.units.size()});
  units.write_texts(0, layout.units);
  units.attach_axis(0, channels);
  recorder.to_primary =
      &add_along(group, "to_primary", hdf5::Type::float64, "", layout.channels.size());
  recorder.to_primary->array().attach_axis(1, channels);
  recorder.start = &add_along(group, "start", hdf5::Type::float64, "s");
  recorder.rate = &add_along(group, "rate", hdf5::Type::float64, "Hz");
  recorder.samples = &add_along(group, "samples", hdf5::Type::int64, "");
}

void DatasetWriter::begin_table() {
  for (Recorder& recorder : recorders_) describe(recorder);
  write_index_axis(root_.create_group(std::string(dataset_table_name)), "case", cases_);
}

DatasetColumn& DatasetWriter::add_column(std::string name, hdf5::Type type,
                                         const std::string& unit) {
  const hdf5::Object table = root_.open(std::string(dataset_table_name));
  std::ranges::replace(name, '/', '_');
  while (table.contains(name)) name += '_';
  return add_along(table, name, type, unit);
}

void DatasetWriter::describe_case(std::span<const PackedRecord> records) {
  for (std::size_t k = 0; k < recorders_.size(); ++k) {
    const Recorder& recorder = recorders_[k];
    const TimeGrid grid = records.empty() ? TimeGrid{} : records[k].grid;
    recorder.start->add(grid.start);
    recorder.rate->add(grid.rate);
    recorder.samples->add(static_cast<double>(grid.count));
    for (std::size_t channel = 0; channel < recorder.layout.channels.size(); ++channel)
      recorder.to_primary->add(records.empty() ? 1 : records[k].to_primary[channel]);
  }
}

void DatasetWriter::close() {
  for (DatasetColumn& column : columns_) column.close();
  for (Recorder& recorder : recorders_) recorder.waveforms.close();
  recorders_.clear();
  root_.close();
}

}  // namespace bewley
