#include "records/hdf5/hdf5.hpp"

#include <fmt/format.h>
#include <hdf5.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <utility>

#include "records/base/error.hpp"
#include "records/base/limits.hpp"
#include "records/base/strings.hpp"
#include "records/system/raw_file.hpp"

namespace bewley::hdf5 {
namespace {

constexpr unsigned ordered = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;

// A file may declare any size without holding the data, so the size is checked before memory is
// taken.
constexpr std::size_t most_values_read = limits::record_bytes / sizeof(double);

// An array of one case or one record is cut into chunks of at most this many values.
constexpr std::size_t most_chunk_values = 8192;

// The library prints its own trace of a failure, unless each thread tells it not to.
void start_library() {
  thread_local bool has_started = false;
  if (std::exchange(has_started, true)) return;
  // After a failed write the library's own exit handler tries to flush again, and can crash.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

// The innermost message of the last failure. For a failed system call, the system's own message.
std::string last_error() {
  std::string message = "unknown HDF5 error";
  const H5E_walk2_t keep_first = [](unsigned depth, const H5E_error2_t* error, void* out) {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(out) = error->desc;
    return herr_t{0};
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &message);
  constexpr std::string_view marker = "error message = '";
  if (const std::size_t found = message.find(marker); found != std::string::npos) {
    const std::size_t start = found + marker.size();
    return message.substr(start, message.find('\'', start) - start);
  }
  return message;
}

std::vector<hsize_t> sizes(const Shape& shape) { return {shape.begin(), shape.end()}; }

std::size_t count_of(const Shape& shape) {
  return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
}

std::string take_text(char* text) {
  std::string copy = text == nullptr ? "" : text;
  H5free_memory(text);
  return copy;
}

}  // namespace

Object::Object(std::int64_t id, std::string file, bool writing)
    : id_(id), file_(std::move(file)), writing_(writing) {
  check(id);
}

Object::Object(Object&& other) noexcept
    : id_(std::exchange(other.id_, -1)), file_(std::move(other.file_)), writing_(other.writing_) {}

Object::~Object() {
  if (id_ >= 0) H5Idec_ref(id());
}

void Object::close() {
  const hid_t closed = id();
  id_ = -1;
  check(H5Iget_type(closed) == H5I_FILE ? H5Fclose(closed) : H5Oclose(closed));
}

std::int64_t Object::id() const {
  start_library();
  return id_;
}

Object Object::own(std::int64_t id) const { return {id, file_, writing_}; }

void Object::refuse(const std::string& cause) const { throw InputError(file_ + ": " + cause); }

void Object::check(std::int64_t status) const {
  if (status >= 0) return;
  const std::string cause = last_error();
  if (!writing_ && lower_case(cause).find("checksum") != std::string::npos)
    refuse("it is damaged: a part of it does not match its checksum");
  refuse(fmt::format("cannot be {}: {}", writing_ ? "written" : "read as HDF5", cause));
}

Object Object::create(const std::filesystem::path& path, const std::string& name,
                      const Object& access) {
  // The format of HDF5 1.8 has checksums on the headers, and attributes of any size. An axis needs
  // that, because it lists all its arrays in one attribute.
  access.check(H5Pset_libver_bounds(access.id(), H5F_LIBVER_V18, H5F_LIBVER_V18));
  const Object creation(H5Pcreate(H5P_FILE_CREATE), name, true);
  creation.check(H5Pset_link_creation_order(creation.id(), ordered));
  creation.check(H5Pset_obj_track_times(creation.id(), false));  // For reproducible files.
  return creation.own(H5Fcreate(path.c_str(), H5F_ACC_EXCL, creation.id(), access.id()));
}

Object Object::create_file(const PendingFile& file) {
  start_library();
  // Only this process uses the temporary name. Creating the file again, instead of truncating the
  // empty one, avoids the flush to disk that ext4 makes when a truncated file is closed.
  std::filesystem::remove(file.temporary());
  const std::string name = file.destination().string();
  return create(file.temporary(), name, Object(H5Pcreate(H5P_FILE_ACCESS), name, true));
}

Object Object::create_file_of_chunks(const std::filesystem::path& path) {
  start_library();
  const Object access(H5Pcreate(H5P_FILE_ACCESS), path.string(), true);
  access.check(H5Pset_meta_block_size(access.id(), 0));  // No room is set aside for later.
  access.check(H5Pset_small_data_block_size(access.id(), 0));
  // A cluster's file system may not support locks, and only this process uses the file.
  access.check(H5Pset_file_locking(access.id(), false, true));
  H5AC_cache_config_t cache{};
  cache.version = H5AC__CURR_CACHE_CONFIG_VERSION;
  access.check(H5Pget_mdc_config(access.id(), &cache));
  cache.max_size = cache.initial_size;  // In memory, an index takes seven times its size.
  access.check(H5Pset_mdc_config(access.id(), &cache));
  return create(path, path.string(), access);
}

std::uint64_t Object::end_of_file() const {
  hsize_t size = 0;
  check(H5Fget_filesize(id(), &size));
  return size;
}

Object Object::open_file(const std::filesystem::path& path) {
  require_readable(path);
  start_library();
  return {H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT), path.string(), false};
}

Object Object::create_group(const std::string& name) const {
  const Object creation = own(H5Pcreate(H5P_GROUP_CREATE));
  check(H5Pset_link_creation_order(creation.id(), ordered));
  check(H5Pset_obj_track_times(creation.id(), false));
  return own(H5Gcreate2(id(), name.c_str(), H5P_DEFAULT, creation.id(), H5P_DEFAULT));
}

Object Object::data_type(Type type) const {
  switch (type) {
    case Type::float32:
      return own(H5Tcopy(H5T_NATIVE_FLOAT));
    case Type::float64:
      return own(H5Tcopy(H5T_NATIVE_DOUBLE));
    case Type::int64:
      return own(H5Tcopy(H5T_NATIVE_INT64));
    case Type::byte:
      return own(H5Tcopy(H5T_NATIVE_UINT8));
    case Type::text:
      break;
  }
  Object text = own(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(text.id(), H5T_VARIABLE));
  check(H5Tset_cset(text.id(), H5T_CSET_UTF8));
  return text;
}

Object Object::space(const Shape& shape) const {
  if (shape.empty()) return own(H5Screate(H5S_SCALAR));
  return own(H5Screate_simple(static_cast<int>(shape.size()), sizes(shape).data(), nullptr));
}

Object Object::checked_chunks(Type type, const Shape& chunk, int compression) const {
  Object creation = own(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_obj_track_times(creation.id(), false));
  // Strings are stored outside their array, so filters do not apply. An empty array has no chunk.
  if (type == Type::text || std::ranges::count(chunk, 0U) > 0) return creation;
  check(H5Pset_chunk(creation.id(), static_cast<int>(chunk.size()), sizes(chunk).data()));
  if (type == Type::float32 || type == Type::float64) {
    const double missing = std::numeric_limits<double>::quiet_NaN();
    check(H5Pset_fill_value(creation.id(), H5T_NATIVE_DOUBLE, &missing));
  }
  if (compression > 0) {
    check(H5Pset_shuffle(creation.id()));
    check(H5Pset_deflate(creation.id(), static_cast<unsigned>(compression)));
  }
  check(H5Pset_fletcher32(creation.id()));
  return creation;
}

Object Object::create_array(const std::string& name, Type type, const Shape& shape) const {
  Shape chunk = shape;
  const std::size_t pieces =
      std::max<std::size_t>(1, (count_of(shape) + most_chunk_values - 1) / most_chunk_values);
  chunk.at(0) = (shape[0] + pieces - 1) / pieces;
  // Arrays are filled from start to end, so only the chunk being filled has to stay in memory.
  const Object access = own(H5Pcreate(H5P_DATASET_ACCESS));
  check(H5Pset_chunk_cache(access.id(), 1, count_of(chunk) * sizeof(double), 1));
  return own(H5Dcreate2(id(), name.c_str(), data_type(type).id(), space(shape).id(), H5P_DEFAULT,
                        checked_chunks(type, chunk, 0).id(), access.id()));
}

Object Object::create_sparse_array(const std::string& name, const Shape& shape, const Shape& chunk,
                                   int compression) const {
  const Object creation = checked_chunks(Type::float32, chunk, compression);
  std::vector<hsize_t> most = sizes(shape);
  most.back() = H5S_UNLIMITED;
  const Object extent =
      own(H5Screate_simple(static_cast<int>(shape.size()), sizes(shape).data(), most.data()));
  return own(H5Dcreate2(id(), name.c_str(), H5T_NATIVE_FLOAT, extent.id(), H5P_DEFAULT,
                        creation.id(), H5P_DEFAULT));
}

void Object::grow(const Shape& shape) const { check(H5Dset_extent(id(), sizes(shape).data())); }

bool Object::contains(const std::string& name) const {
  return H5Lexists(id(), name.c_str(), H5P_DEFAULT) > 0;
}

Object Object::open(const std::string& name) const {
  return own(H5Oopen(id(), name.c_str(), H5P_DEFAULT));
}

std::vector<std::string> Object::members() const {
  std::vector<std::string> names;
  const H5L_iterate_t add = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/,
                               void* out) {
    static_cast<std::vector<std::string>*>(out)->emplace_back(name);
    return herr_t{0};
  };
  if (H5Literate(id(), H5_INDEX_CRT_ORDER, H5_ITER_INC, nullptr, add, &names) < 0) {
    names.clear();
    check(H5Literate(id(), H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names));
  }
  return names;
}

bool Object::is_group() const { return H5Iget_type(id()) == H5I_GROUP; }

Shape Object::shape() const {
  const Object extent = own(H5Dget_space(id()));
  const int rank = H5Sget_simple_extent_ndims(extent.id());
  check(rank);
  std::vector<hsize_t> lengths(static_cast<std::size_t>(rank));
  check(H5Sget_simple_extent_dims(extent.id(), lengths.data(), nullptr));
  return {lengths.begin(), lengths.end()};
}

void Object::write(std::span<const double> values) const {
  check(H5Dwrite(id(), H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
}

void Object::write_texts(std::size_t first, std::span<const std::string> values) const {
  std::vector<const char*> texts;
  for (const std::string& text : values) texts.push_back(text.c_str());
  check(H5Dwrite(id(), data_type(Type::text).id(), space({values.size()}).id(),
                 select({first}, {values.size()}).id(), H5P_DEFAULT,
                 static_cast<const void*>(texts.data())));
}

Object Object::select(const Shape& start, const Shape& count) const {
  if (shape().size() != count.size() || start.size() != count.size())
    refuse("an array has the wrong number of dimensions");
  Object selection = own(H5Dget_space(id()));
  check(H5Sselect_hyperslab(selection.id(), H5S_SELECT_SET, sizes(start).data(), nullptr,
                            sizes(count).data(), nullptr));
  return selection;
}

void Object::write_chunk(const Shape& start, std::span<const std::byte> bytes) const {
  check(H5Dwrite_chunk(id(), H5P_DEFAULT, 0, sizes(start).data(), bytes.size(), bytes.data()));
}

std::uint64_t Object::chunk_offset(const Shape& start) const {
  unsigned filters = 0;
  haddr_t address = 0;
  hsize_t size = 0;
  check(H5Dget_chunk_info_by_coord(id(), sizes(start).data(), &filters, &address, &size));
  return address;
}

void Object::write_block(const Shape& start, const Shape& count,
                         std::span<const double> values) const {
  check(H5Dwrite(id(), H5T_NATIVE_DOUBLE, space(count).id(), select(start, count).id(), H5P_DEFAULT,
                 values.data()));
}

std::vector<double> Object::read_unpacked(const Shape& start, const Shape& count) const {
  const std::size_t size = count_of(count);
  if (size > most_values_read) refuse(fmt::format("an array has over {} values", most_values_read));
  std::vector<double> values(size);
  check(H5Dread(id(), H5T_NATIVE_DOUBLE, space(count).id(), select(start, count).id(), H5P_DEFAULT,
                values.data()));
  for (const char* const name : {"_FillValue", "missing_value"}) {
    if (const std::optional<double> mark = any_real_attribute(name))
      std::ranges::replace(values, *mark, std::numeric_limits<double>::quiet_NaN());
  }
  const double factor = real_attribute("scale_factor").value_or(1);
  const double offset = real_attribute("add_offset").value_or(0);
  if (factor == 1 && offset == 0) return values;
  for (double& value : values) value = factor * value + offset;
  return values;
}

bool Object::holds_text() const { return H5Tget_class(own(H5Dget_type(id())).id()) == H5T_STRING; }

std::vector<std::string> Object::read_texts() const {
  const Shape lengths = shape();
  if (lengths.size() != 1 || lengths[0] > limits::cases) refuse("a list of names is malformed");
  std::vector<char*> texts(lengths[0]);
  check(H5Dread(id(), data_type(Type::text).id(), H5S_ALL, H5S_ALL, H5P_DEFAULT,
                static_cast<void*>(texts.data())));
  std::vector<std::string> values;
  values.reserve(texts.size());
  for (char* const text : texts) values.push_back(take_text(text));
  return values;
}

void Object::make_axis(const std::string& name) const { check(H5DSset_scale(id(), name.c_str())); }

void Object::attach_axis(unsigned dimension, const Object& axis) const {
  check(H5DSattach_scale(id(), axis.id(), dimension));
}

void Object::write_attribute(const std::string& name, Type type, const void* value) const {
  const Object stored = data_type(type);
  const Object attribute =
      own(H5Acreate2(id(), name.c_str(), stored.id(), space({}).id(), H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(attribute.id(), stored.id(), value));
}

void Object::set_attribute(const std::string& name, const std::string& text) const {
  const char* const letters = text.c_str();
  write_attribute(name, Type::text, static_cast<const void*>(&letters));
}

void Object::set_attribute(const std::string& name, std::int64_t value) const {
  write_attribute(name, Type::int64, &value);
}

void Object::set_real_attribute(const std::string& name, double value) const {
  write_attribute(name, Type::float64, &value);
}

std::optional<double> Object::any_real_attribute(const std::string& name) const {
  const std::optional<Object> attribute = open_scalar_attribute(name);
  if (!attribute) return std::nullopt;
  double value = 0;
  if (H5Aread(attribute->id(), H5T_NATIVE_DOUBLE, &value) < 0)
    refuse(fmt::format("the attribute \"{}\" must be a number", name));
  return value;
}

std::optional<double> Object::real_attribute(const std::string& name) const {
  const std::optional<double> value = any_real_attribute(name);
  if (value && !std::isfinite(*value))
    refuse(fmt::format("the attribute \"{}\" must be a number", name));
  return value;
}

std::optional<Object> Object::open_scalar_attribute(const std::string& name) const {
  const htri_t exists = H5Aexists(id(), name.c_str());
  check(exists);
  if (exists == 0) return std::nullopt;
  Object attribute = own(H5Aopen(id(), name.c_str(), H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(own(H5Aget_space(attribute.id())).id()) != 1) {
    refuse(fmt::format("the attribute \"{}\" must be one value", name));
  }
  return attribute;
}

std::optional<std::string> Object::text_attribute(const std::string& name) const {
  const std::optional<Object> attribute = open_scalar_attribute(name);
  if (!attribute) return std::nullopt;
  const Object stored = own(H5Aget_type(attribute->id()));
  if (H5Tget_class(stored.id()) != H5T_STRING) {
    refuse(fmt::format("the attribute \"{}\" must be text", name));
  }
  if (H5Tis_variable_str(stored.id()) > 0) {
    char* letters = nullptr;
    check(H5Aread(attribute->id(), stored.id(), static_cast<void*>(&letters)));
    return take_text(letters);
  }
  std::string padded(H5Tget_size(stored.id()), '\0');  // As MATLAB and netCDF write text.
  check(H5Aread(attribute->id(), stored.id(), padded.data()));
  return std::string(trim(padded.substr(0, padded.find('\0'))));
}

std::optional<std::int64_t> Object::integer_attribute(const std::string& name) const {
  const std::optional<Object> attribute = open_scalar_attribute(name);
  if (!attribute) return std::nullopt;
  std::int64_t value = 0;
  check(H5Aread(attribute->id(), H5T_NATIVE_INT64, &value));
  return value;
}

}  // namespace bewley::hdf5
