bewley_add_layer(simulation
  USES atp reports
  LIBRARIES Boost::boost TBB::tbb
  SOURCES
    engines/fault_calculation.cpp
    engines/listing.cpp
    engines/simulation.cpp
    engines/single_run.cpp
    engines/verification.cpp
    readers/address.cpp
    readers/deck_reader.cpp
    readers/line_file.cpp
    recording/antialias.cpp
    recording/imperfections.cpp
    recording/sampler.cpp
    recording/wiring.cpp
    scenario/locator_line.cpp
    scenario/recorder.cpp
    scenario/scenario.cpp
    scenario/site.cpp)
