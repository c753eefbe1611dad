// Finds the files that a deck includes. They are only ever read.
#pragma once

#include <memory>
#include <string>

#include "atp/text/card.hpp"
#include "records/input/document.hpp"

namespace bewley::deck {

struct DeckFile {
  std::string key;  ///< Under which a scenario's `tables` carry it.
  std::shared_ptr<const SourceText> source;
};

class DeckFiles {
 public:
  /// A file that `tables` carry is not looked for.
  explicit DeckFiles(const Entry* tables) : tables_(tables) {}

  /// The file that `card`, in `parent`, calls `written`. That may be a path on another machine, so
  /// ever shorter ends of it are tried beside the parent and beside the deck, in any letter case.
  [[nodiscard]] DeckFile include(const Card& card, const std::string& written,
                                 const DeckFile& parent, const DeckFile& deck);
  /// Those that came from the disk.
  [[nodiscard]] const std::vector<DeckFile>& read() const { return read_; }

 private:
  const Entry* tables_;
  std::vector<DeckFile> read_;
};

}  // namespace bewley::deck
