#include "studies/store/part.hpp"

#include "records/base/version.hpp"
#include "studies/store/case_table.hpp"
#include "studies/store/folder.hpp"
#include "studies/sweep/labeller.hpp"

namespace bewley {
namespace {

namespace fs = std::filesystem;

constexpr std::uint64_t bytes_released_at_once = std::uint64_t{16} << 20U;

bool load_chunks(CaseResult& done, const std::optional<RawFile>& file, std::uint64_t size,
                 bool are_sealed) {
  for (PackedRecord& record : done.waveforms) {
    for (Chunk& chunk : record.chunks) {
      if (!file || chunk.offset > size || chunk.size > size - chunk.offset) return false;
      chunk.allocate();
      if (!file->read(chunk.offset, chunk.bytes()) || checksum_of(chunk.bytes()) != chunk.checksum)
        return false;
      if (!are_sealed) chunk.seal();
    }
  }
  return true;
}

bool fits(const CaseResult& done, const Study& study) {
  const auto has_channels = [](const PackedRecord& record, const RecorderLayout& layout) {
    return record.to_primary.size() == layout.channels.size();
  };
  const auto has_figures = [figures = figure_columns(study).size()](const ResultRow& row) {
    return row.figures.size() == figures;
  };
  return done.number < study.sweep.cases() && done.rows.size() == study.rows_per_case() &&
         std::ranges::all_of(done.rows, has_figures) &&
         (done.features.empty() || done.features.size() == study.features.names().size()) &&
         (done.waveforms.empty() ||
          std::ranges::equal(done.waveforms, study.layouts, has_channels));
}

}  // namespace

fs::path waveforms_of_part(fs::path journal) { return journal.replace_extension(".waveforms"); }

void remove_part(const fs::path& journal) {
  std::error_code ignored;
  fs::remove(waveforms_of_part(journal), ignored);
  fs::remove(journal, ignored);
}

void mark_cases(const fs::path& journal, const Study& study, std::vector<bool>& done) {
  Journal(journal).for_each(study, [&](const CaseResult& held) {
    if (fits(held, study)) done[held.number] = true;
  });
}

StudyPart::StudyPart(fs::path journal, const Study& study)
    : study_(&study),
      path_(std::move(journal)),
      journal_(path_, {std::string(program_version()), study.resolved()}),
      offsets_(study.sweep.cases()),
      given_features_(study.features.names().size()) {
  if (!study.keeps_waveforms) return;
  dataset_.emplace(waveforms_of_part(path_), study.sweep.cases(), study.layouts, study.compression,
                   journal_.heading().value().study);
}

std::vector<bool> StudyPart::cases() const { return {offsets_.begin(), offsets_.end()}; }

void StudyPart::add(CaseResult& done) {
  if (dataset_) dataset_->write_case(done.number, done.waveforms);
  offsets_[done.number] = journal_.add(done);
  for (const ResultRow& row : done.rows) {
    for (const auto& figure : row.own_figures) own_columns_.insert(figure.first);
  }
  for (std::size_t k = 0; k < done.features.size(); ++k) {
    if (done.features[k]) given_features_[k] = true;
  }
}

void StudyPart::adopt(const fs::path& journal, bool is_consumed) {
  std::error_code ignored;
  std::optional<RawFile> waveforms;
  const bool has_own = fs::exists(waveforms_of_part(journal), ignored);
  // A run that stopped while it put its files in place may have moved them already.
  const fs::path moved = journal.parent_path().parent_path() / waveforms_name;
  if (has_own) {
    waveforms.emplace(waveforms_of_part(journal),
                      is_consumed ? RawFile::Mode::change : RawFile::Mode::read);
  } else if (fs::exists(moved, ignored)) {
    waveforms.emplace(moved, RawFile::Mode::read);
  }
  const std::uint64_t size = waveforms ? waveforms->size() : 0;
  std::uint64_t released = 0;
  const Journal earlier(journal);
  earlier.for_each(*study_, [&](CaseResult& done) {
    if (!fits(done, *study_) || offsets_[done.number] != 0 ||
        !load_chunks(done, waveforms, size, earlier.has_sealed_chunks())) {
      return;
    }
    const std::uint64_t start = done.waveforms.empty() ? 0 : done.waveforms[0].chunks.at(0).offset;
    complete_labels(*study_, done);
    add(done);
    if (is_consumed && has_own && start > released + bytes_released_at_once)
      waveforms->release(released = start);
  });
  if (is_consumed) remove_part(journal);
}

void StudyPart::finish(const std::function<void(const CaseResult&)>& take) {
  std::optional<CaseTable> table;
  if (dataset_) table.emplace(*study_, *dataset_);
  for (const std::uint64_t offset : offsets_) {
    const CaseResult done = journal_.at(offset);
    take(done);
    if (table) table->add(done);
  }
  if (dataset_) dataset_->close();
}

}  // namespace bewley
