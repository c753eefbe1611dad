// Tables that a YAML file names. A document may carry their text under its key `tables`, so that a
// saved scenario or study needs no other file.
#pragma once

#include <memory>

#include "records/input/fields.hpp"

namespace bewley {

/// Takes the text from `tables` if it is there; otherwise from a file relative to the naming file.
[[nodiscard]] std::shared_ptr<const SourceText> read_named_file(const Field& name,
                                                                const Entry* tables = nullptr);

/// Puts the file into the document's `tables`, unless it is there or cannot be read.
void embed_named_file(Entry& document, const Entry& name);

}  // namespace bewley
