// Reads one case of a study's waveforms.
#pragma once

#include <cstddef>
#include <string>

#include "records/hdf5/hdf5.hpp"
#include "records/record.hpp"

namespace bewley {

[[nodiscard]] Record read_dataset_record(const hdf5::Object& file, const std::string& recorder,
                                         std::size_t number);

}  // namespace bewley
