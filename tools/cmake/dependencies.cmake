# Finds every library that the program uses. tools/packages.txt names their Debian packages.

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(TBB REQUIRED)
find_package(yaml-cpp REQUIRED)
if(NOT TARGET yaml-cpp::yaml-cpp)  # Named so from version 0.8.
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()

# Debian's shared HDF5 loads curl and a TLS stack, which takes longer than a whole short simulation.
option(BEWLEY_STATIC_HDF5 "Link HDF5 statically, for a faster start" ON)
set(HDF5_USE_STATIC_LIBRARIES ${BEWLEY_STATIC_HDF5})
find_package(HDF5 REQUIRED COMPONENTS C HL)

# The static HDF5 and matio cannot go into a shared library, which takes their shared twins.
function(bewley_for_either_link variable)
  foreach(library ${ARGN})
    string(REGEX REPLACE "\\.a$" ".so" twin ${library})
    if(EXISTS ${twin})
      set(library "$<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${library},${twin}>")
    endif()
    list(APPEND either ${library})
  endforeach()
  set(${variable} ${either} PARENT_SCOPE)
endfunction()

bewley_for_either_link(hdf5_libraries ${HDF5_C_HL_LIBRARIES} ${HDF5_C_LIBRARIES})
add_library(bewley_hdf5 INTERFACE)
target_include_directories(bewley_hdf5 SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS})
target_link_libraries(bewley_hdf5 INTERFACE ${hdf5_libraries})
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_link_options(bewley_hdf5 INTERFACE LINKER:--as-needed)
endif()

# SUNDIALS' libraries and its KLU must be those of its headers, even where another version is
# installed too.
find_path(SUNDIALS_INCLUDE_DIR ida/ida.h REQUIRED)
get_filename_component(sundials_prefix ${SUNDIALS_INCLUDE_DIR} DIRECTORY)

find_path(KLU_INCLUDE_DIR klu.h HINTS ${SUNDIALS_INCLUDE_DIR} PATH_SUFFIXES suitesparse REQUIRED)
find_library(KLU_LIBRARY klu HINTS ${sundials_prefix}/lib REQUIRED)
add_library(bewley_klu INTERFACE)
target_include_directories(bewley_klu SYSTEM INTERFACE ${KLU_INCLUDE_DIR})
target_link_libraries(bewley_klu INTERFACE ${KLU_LIBRARY})

# Its static libraries where there are any, which spares each start the loading of four more.
add_library(bewley_sundials INTERFACE)
target_include_directories(bewley_sundials SYSTEM INTERFACE ${SUNDIALS_INCLUDE_DIR})
set(sundials_parts ida sunlinsolklu sunmatrixsparse nvecserial)
if(EXISTS ${SUNDIALS_INCLUDE_DIR}/sundials/sundials_core.h)  # From SUNDIALS 7 on.
  list(APPEND sundials_parts core)
endif()
foreach(part ${sundials_parts})
  find_library(SUNDIALS_${part}_LIBRARY NAMES libsundials_${part}.a sundials_${part} NAMES_PER_DIR
               HINTS ${sundials_prefix}/lib REQUIRED)
  target_link_libraries(bewley_sundials INTERFACE ${SUNDIALS_${part}_LIBRARY})
endforeach()
target_link_libraries(bewley_sundials INTERFACE bewley_klu)

# Not libzip, which loads a cryptography library at every start.
find_package(ZLIB REQUIRED)
find_path(MINIZIP_INCLUDE_DIR minizip/unzip.h REQUIRED)
find_library(MINIZIP_LIBRARY NAMES libminizip.a minizip REQUIRED)
add_library(bewley_minizip INTERFACE)
target_include_directories(bewley_minizip SYSTEM INTERFACE ${MINIZIP_INCLUDE_DIR})
target_link_libraries(bewley_minizip INTERFACE ${MINIZIP_LIBRARY} ZLIB::ZLIB)

# The shared matio would load the shared HDF5 beside the static one.
find_path(MATIO_INCLUDE_DIR matio.h REQUIRED)
if(BEWLEY_STATIC_HDF5)
  find_library(MATIO_LIBRARY NAMES libmatio.a matio REQUIRED)
else()
  find_library(MATIO_LIBRARY matio REQUIRED)
endif()
bewley_for_either_link(matio_library ${MATIO_LIBRARY})
add_library(bewley_matio INTERFACE)
target_include_directories(bewley_matio SYSTEM INTERFACE ${MATIO_INCLUDE_DIR})
target_link_libraries(bewley_matio INTERFACE ${matio_library} bewley_hdf5 ZLIB::ZLIB)

# What a dataset's chunks are compressed and checked with.
find_path(DEFLATE_INCLUDE_DIR libdeflate.h REQUIRED)
find_library(DEFLATE_LIBRARY NAMES libdeflate.a deflate REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
add_library(bewley_chunks INTERFACE)
target_include_directories(bewley_chunks SYSTEM INTERFACE ${DEFLATE_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR})
target_link_libraries(bewley_chunks INTERFACE ${DEFLATE_LIBRARY})

# Each page carries a copy of these: Chart.js 3 and dygraphs 2.
set(scripts /usr/share/javascript /usr/local/share/javascript)
find_file(BEWLEY_CHART_JS chart.min.js PATHS ${scripts} PATH_SUFFIXES chart.js REQUIRED)
find_file(BEWLEY_DYGRAPH_JS dygraph.min.js PATHS ${scripts} PATH_SUFFIXES dygraphs REQUIRED)
find_file(BEWLEY_DYGRAPH_CSS dygraph.min.css PATHS ${scripts} PATH_SUFFIXES dygraphs REQUIRED)

# The system's interpreter first: it is the one that the system's packages are for.
find_program(Python3_EXECUTABLE python3 HINTS /usr/bin)
option(BEWLEY_PYTHON "Build the Python module, if pybind11 is installed" ON)
if(BEWLEY_PYTHON AND NOT BEWLEY_SANITIZE)
  find_package(Python3 3.11 COMPONENTS Interpreter Development.Module)
  if(Python3_FOUND)
    find_package(pybind11 2.10 CONFIG)
  endif()
endif()

option(BEWLEY_MPI "Let mpirun share a study among ranks, if MPI is installed" ON)
if(BEWLEY_MPI)
  find_package(MPI COMPONENTS C)
endif()
