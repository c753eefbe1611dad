bewley_add_layer(operations
  USES reports
  LIBRARIES nlohmann_json::nlohmann_json
  SOURCES
    library/operations/conclusion.cpp
    library/operations/disk_size.cpp
    library/operations/event_records.cpp
    library/operations/event_store.cpp
    library/operations/inputs.cpp
    library/operations/line_ends.cpp
    library/operations/locating.cpp
    library/operations/print_settings.cpp
    library/operations/printing_records.cpp
    library/operations/printing_results.cpp
    library/operations/saved_scenario.cpp
    library/operations/simulating.cpp
    library/operations/sorting_events.cpp
    library/operations/studying.cpp)

bewley_add_layer(command
  USES operations
  LIBRARIES CLI11::CLI11 nlohmann_json::nlohmann_json
  SOURCES
    command/arguments/flags.cpp
    command/arguments/list_flags.cpp
    command/arguments/options.cpp
    command/arguments/result_flags.cpp
    command/atp.cpp
    command/calculators.cpp
    command/calibrate.cpp
    command/check.cpp
    command/command_line.cpp
    command/events.cpp
    command/faults.cpp
    command/import.cpp
    command/locate.cpp
    command/record/convert.cpp
    command/record/info.cpp
    command/record/plot.cpp
    command/relay.cpp
    command/setup/completion.cpp
    command/setup/init.cpp
    command/simulate.cpp
    command/study/progress.cpp
    command/study/ranks.cpp
    command/study/study.cpp
    command/study/table.cpp
    command/study/train.cpp)

bewley_embed_assets(bewley_command tools/command/setup/shipped.hpp
                    schema ${CMAKE_CURRENT_SOURCE_DIR}/schema/bewley.schema.json)
bewley_embed_folder(bewley_command tools/command/setup/shipped.hpp
                    scenarios ${PROJECT_SOURCE_DIR}/scenarios yaml csv atp)

add_executable(bewley command/main.cpp)
target_link_libraries(bewley PRIVATE bewley_command)
bewley_set_options(bewley)
set_target_properties(bewley PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                      BUILD_RPATH $ORIGIN)

foreach(benchmark forward_model paths)
  add_executable(bewley_${benchmark} benchmarks/${benchmark}.cpp)
  target_link_libraries(bewley_${benchmark} PRIVATE bewley_operations)
  bewley_set_options(bewley_${benchmark})
  set_target_properties(bewley_${benchmark} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endforeach()
target_link_libraries(bewley_forward_model PRIVATE Eigen3::Eigen)

add_library(bewley_api OBJECT library/api_types.cpp library/bewley.cpp)
target_link_libraries(bewley_api PRIVATE bewley_operations)
bewley_set_options(bewley_api)

add_library(bewley_library SHARED)
target_link_libraries(bewley_library PRIVATE bewley_api)
target_link_options(bewley_library PRIVATE LINKER:--exclude-libs,ALL)
target_include_directories(bewley_library INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
                           $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/library>)
target_compile_features(bewley_library INTERFACE cxx_std_17)
set_target_properties(bewley_library PROPERTIES OUTPUT_NAME bewley EXPORT_NAME bewley
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

if(pybind11_FOUND)
  pybind11_add_module(bewley_python NO_EXTRAS python/core.cpp python/signals.cpp python/studies.cpp)
  target_link_libraries(bewley_python PRIVATE bewley_api bewley_operations)
  target_link_options(bewley_python PRIVATE LINKER:--exclude-libs,ALL)
  bewley_set_options(bewley_python)
  set_target_properties(bewley_python PROPERTIES OUTPUT_NAME _core
                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python/bewley)
  foreach(file __init__.py _core.pyi _dataset.py _fingerprint.py _inputs.py _line.py _locators.py
               _printing.py _results.py _study.py _tables.py py.typed signal.py)
    configure_file(python/bewley/${file} ${PROJECT_BINARY_DIR}/python/bewley/${file} COPYONLY)
  endforeach()
endif()

if(MPI_C_FOUND)
  add_library(bewley_mpi MODULE mpi/mpi_team.cpp)
  target_link_libraries(bewley_mpi PRIVATE MPI::MPI_C)
  bewley_set_options(bewley_mpi)
  set_target_properties(bewley_mpi PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(bewley bewley_mpi)
endif()
