bewley_add_layer(simulation
  USES atp
  LIBRARIES Boost::boost TBB::tbb
  SOURCES
    engines/deck_scan.cpp
    engines/fault_calculation.cpp
    engines/frequency_response.cpp
    engines/listing.cpp
    engines/network_flows.cpp
    engines/simulation.cpp
    engines/single_run.cpp
    engines/verification.cpp
    readers/address.cpp
    readers/deck_reader.cpp
    readers/line_file.cpp
    readers/locator_line.cpp
    readers/named_probes.cpp
    readers/recorder_reader.cpp
    readers/scenario_reader.cpp
    recording/antialias.cpp
    recording/event_timer.cpp
    recording/imperfections.cpp
    recording/power_meter.cpp
    recording/sampler.cpp
    recording/wiring.cpp
    scenario/network.cpp
    site/site.cpp
    site/surroundings.cpp)
