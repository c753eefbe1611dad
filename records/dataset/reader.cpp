#include "records/dataset/reader.hpp"

#include <fmt/format.h>

#include "records/hdf5/hdf5_record.hpp"

namespace bewley {

Record read_dataset_record(const hdf5::Object& file, const std::string& recorder,
                           std::size_t number) {
  const hdf5::Object group = file.open(recorder);
  const hdf5::Object waveforms = group.open("waveforms");
  const hdf5::Shape shape = waveforms.shape();
  const std::vector<std::string> names = group.open("channel").read_texts();
  const std::vector<std::string> units = group.open("unit").read_texts();
  if (shape.size() != 3 || shape[1] != names.size() || shape[1] != units.size()) {
    file.refuse(recorder + "/waveforms is not an array [case, channel, sample]");
  }
  if (number >= shape[0]) {
    file.refuse(fmt::format("there is no case {}; the cases are 0 to {}", number, shape[0] - 1));
  }
  const auto of_case = [&](const std::string& name) {
    return group.open(name).read_unpacked({number}, {1})[0];
  };
  const double samples = of_case("samples");
  if (!(samples >= 1 && samples <= static_cast<double>(shape[2]))) {
    file.refuse(fmt::format("case {} has no waveforms; the study's results.csv says why", number));
  }
  const TimeGrid grid{of_case("start"), of_case("rate"), static_cast<std::size_t>(samples)};
  Record record{recorder, {}, {}};
  for (std::size_t k = 0; k < names.size(); ++k) {
    record.channels.push_back(
        {names[k], units[k], waveforms.read_unpacked({number, k, 0}, {1, 1, grid.count})});
    convert_to_si(record.channels[k]);
    record.channels[k].transformer.primary =
        group.open("to_primary").read_unpacked({number, k}, {1, 1})[0];
    record.channels[k].is_secondary = record.channels[k].transformer.primary != 1;
  }
  record.time = grid.times();
  record.origin.format = "HDF5";
  return record;
}

}  // namespace bewley
