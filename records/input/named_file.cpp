#include "records/input/named_file.hpp"

#include "records/input/text.hpp"

namespace bewley {

std::shared_ptr<const SourceText> read_named_file(const Field& name, const Entry* tables) {
  if (const Entry* const held = tables == nullptr ? nullptr : tables->find(name.text())) {
    if (held->place.source && held->place.line == 0) return held->place.source;
    return source_text(held->key, held->text);
  }
  const std::shared_ptr<const SourceText>& naming = name.entry().place.source;
  const std::filesystem::path path =
      std::filesystem::path(naming ? naming->name : "").parent_path() / name.text();
  try {
    require_readable(path);
  } catch (const InputError& error) {
    name.refuse(error.what());
  }
  return read_text_file(path);
}

void embed_named_file(Entry& document, const Entry& name) {
  std::shared_ptr<const SourceText> source;
  try {
    source = read_named_file(Field(name, name.key), document.find("tables"));
  } catch (const InputError&) {
    return;  // The reader of the table reports the error, with the key's full address.
  }
  if (document.find("tables") == nullptr) document.put({Entry::Kind::map, "tables"});
  document.find("tables")->put(Entry::scalar(name.text, source->text, {source}));
}

}  // namespace bewley
