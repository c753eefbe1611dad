find_package(Boost REQUIRED COMPONENTS unit_test_framework)

add_library(bewley_fixtures OBJECT fuzz/targets.cpp support/fixtures.cpp)
target_compile_definitions(bewley_fixtures PUBLIC BEWLEY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(bewley_fixtures PUBLIC bewley_command fmt::fmt)
bewley_set_options(bewley_fixtures)

# It is compiled in every build, so that it cannot rot.
add_library(bewley_fuzzer_entry OBJECT fuzz/fuzzer.cpp)
bewley_set_options(bewley_fuzzer_entry)
if(BEWLEY_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  add_executable(bewley_fuzzer)
  target_link_libraries(bewley_fuzzer PRIVATE bewley_fuzzer_entry bewley_fixtures)
  target_link_options(bewley_fuzzer PRIVATE -fsanitize=fuzzer)
  target_compile_options(bewley_records PRIVATE -fsanitize=fuzzer-no-link)
  target_compile_options(bewley_atp PRIVATE -fsanitize=fuzzer-no-link)
  target_compile_options(bewley_simulation PRIVATE -fsanitize=fuzzer-no-link)
endif()

add_executable(bewley_tests
  atp/controlled_cards_test.cpp
  atp/deck_cards_test.cpp
  atp/deck_habits_test.cpp
  atp/deck_reading_test.cpp
  atp/deck_use_test.cpp
  atp/frequency_scan_test.cpp
  atp/line_programs_test.cpp
  atp/machine_test.cpp
  atp/models_test.cpp
  atp/public_decks_test.cpp
  atp/public_programs_test.cpp
  atp/tacs_devices_test.cpp
  atp/tacs_test.cpp
  fuzz/property_test.cpp
  locators/anfis_test.cpp
  locators/clock_test.cpp
  locators/cut_records_test.cpp
  locators/dwt_test.cpp
  locators/event_collections_test.cpp
  locators/feeder_test.cpp
  locators/field_conditions_test.cpp
  locators/fit_model_test.cpp
  locators/fit_test.cpp
  locators/grid_events_test.cpp
  locators/impedance_test.cpp
  locators/newton_test.cpp
  locators/one_answer_test.cpp
  locators/pairing_test.cpp
  locators/recorded_faults_test.cpp
  locators/terminal_test.cpp
  locators/timeline_test.cpp
  locators/untidy_events_test.cpp
  locators/wavelet_method_test.cpp
  locators/wavelet_peaks_test.cpp
  locators/waves_test.cpp
  models/arc_and_charge_test.cpp
  models/column_test.cpp
  models/equipment_test.cpp
  models/fault_kinds_test.cpp
  models/fault_test.cpp
  models/frequency_dependent_test.cpp
  models/generator_test.cpp
  models/identities_test.cpp
  models/impulse_test.cpp
  models/inverter_test.cpp
  models/line_test.cpp
  models/nonlinear_test.cpp
  models/reference_test.cpp
  models/substation_test.cpp
  models/tower_test.cpp
  models/untransposed_test.cpp
  records/comtrade_oddities_test.cpp
  records/comtrade_test.cpp
  records/event_report_test.cpp
  records/files_test.cpp
  records/input_test.cpp
  records/pl4_test.cpp
  records/public_files_test.cpp
  records/tables_test.cpp
  simulation/event_window_test.cpp
  simulation/fault_calculation_test.cpp
  simulation/load_flow_test.cpp
  simulation/network_test.cpp
  simulation/recorded_quantities_test.cpp
  simulation/recorder_test.cpp
  simulation/tripping_test.cpp
  solver/ida_test.cpp
  solver/lanes_test.cpp
  solver/model_cache_test.cpp
  solver/stepping_test.cpp
  studies/accuracy_test.cpp
  studies/case_reader_test.cpp
  studies/own_locators_test.cpp
  studies/paper_report_test.cpp
  studies/relay_test.cpp
  studies/sampling_test.cpp
  studies/scoring_test.cpp
  studies/sensitivity_test.cpp
  studies/store_test.cpp
  studies/study_inputs_test.cpp
  studies/study_test.cpp
  support/control_decks.cpp
  support/decks.cpp
  support/laplace.cpp
  support/locating.cpp
  support/main.cpp
  tools/atp_command_test.cpp
  tools/bad_input_test.cpp
  tools/command_test.cpp)
bewley_set_options(bewley_tests)
bewley_precompile(bewley_tests <boost/test/unit_test.hpp>)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
target_compile_options(bewley_tests PRIVATE -O1)  # They wait on the library, not on themselves.
target_compile_definitions(bewley_tests PRIVATE BOOST_TEST_DYN_LINK)
target_link_libraries(bewley_tests PRIVATE hwy::hwy bewley_fixtures Boost::unit_test_framework
                      Eigen3::Eigen nlohmann_json::nlohmann_json bewley_minizip)

foreach(suite records solver models atp simulation locators studies tools)
  add_test(NAME ${suite} COMMAND bewley_tests --run_test=${suite}_* --report_level=short)
endforeach()

# These read other people's files, from the folder that BEWLEY_TEST_DATA names.
add_test(NAME public_data COMMAND bewley_tests --run_test=public_* --report_level=short)
set_tests_properties(public_data PROPERTIES SKIP_REGULAR_EXPRESSION 
                     "passed with:\n +[0-9]+ test cases out of [0-9]+ skipped")

# Users' programs. They see only the installed header, in the oldest standard that it allows.
foreach(program compatibility/first_release tools/own_locator)
  cmake_path(GET program FILENAME name)
  add_executable(bewley_${name} ${program}.cpp)
  bewley_set_options(bewley_${name})
  set_target_properties(bewley_${name} PROPERTIES CXX_STANDARD 17)
  target_link_libraries(bewley_${name} PRIVATE bewley_library)
endforeach()

if(Python3_EXECUTABLE)
  set(environment BEWLEY_PROGRAM=$<TARGET_FILE:bewley> PYTHONDONTWRITEBYTECODE=1)
  set(suites blind calibrate process dataset events figures layers line_networks manual printing
             resaved setup stored towers)
  if(TARGET bewley_mpi AND MPIEXEC_EXECUTABLE)
    list(APPEND environment BEWLEY_MPIEXEC=${MPIEXEC_EXECUTABLE})
  endif()
  if(TARGET bewley_python)
    list(APPEND environment PYTHONPATH=${PROJECT_BINARY_DIR}/python
         BEWLEY_OWN_LOCATOR=$<TARGET_FILE:bewley_own_locator>)
    list(APPEND suites flow module own_methods signal)
  endif()
  # A sanitized program cannot start under a cap on its address space, and is not packaged.
  if(NOT BEWLEY_SANITIZE)
    list(APPEND suites limits packages)
  endif()
  foreach(suite ${suites})
    add_test(NAME ${suite}
             COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/tools/${suite}_test.py --verbose)
    set_tests_properties(${suite} PROPERTIES ENVIRONMENT "${environment}")
  endforeach()
  list(APPEND environment BEWLEY_FIRST_RELEASE=$<TARGET_FILE:bewley_first_release>)
  foreach(suite released first_release)
    add_test(NAME ${suite} COMMAND ${Python3_EXECUTABLE}
                                   ${CMAKE_CURRENT_SOURCE_DIR}/compatibility/${suite}_test.py --verbose)
    set_tests_properties(${suite} PROPERTIES ENVIRONMENT "${environment}" ENVIRONMENT_MODIFICATION
                         PYTHONPATH=path_list_append:${CMAKE_CURRENT_SOURCE_DIR}/tools)
  endforeach()
endif()
