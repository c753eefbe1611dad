// Finds the files that a deck includes. They are only ever read.
#pragma once

#include <memory>
#include <string>

#include "atp/text/card.hpp"
#include "records/input/document.hpp"

namespace bewley::deck {

struct DeckFile {
  std::string key;  ///< The file's key in a scenario's `tables`.
  std::shared_ptr<const SourceText> source;
};

class DeckFiles {
 public:
  /// A file whose text is in `tables` is not searched for on disk.
  explicit DeckFiles(const Entry* tables) : tables_(tables) {}

  /// Finds the file that `card`, in `parent`, names as `written`. The path may come from another
  /// machine, so its leading folders are dropped one by one. Each remainder is tried beside the
  /// parent and beside the deck, in any letter case.
  [[nodiscard]] DeckFile include(const Card& card, const std::string& written,
                                 const DeckFile& parent, const DeckFile& deck);
  /// The files that were read from disk.
  [[nodiscard]] const std::vector<DeckFile>& read() const { return read_; }

 private:
  const Entry* tables_;
  std::vector<DeckFile> read_;
};

}  // namespace bewley::deck
