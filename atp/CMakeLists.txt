bewley_add_layer(atp
  USES models
  LIBRARIES Boost::boost Eigen3::Eigen
  SOURCES
    cards/branch.cpp
    cards/builder.cpp
    cards/curves.cpp
    cards/line.cpp
    cards/lumped.cpp
    cards/nonlinear.cpp
    cards/requests.cpp
    cards/settings.cpp
    cards/shots.cpp
    cards/sources.cpp
    cards/switches.cpp
    cards/transformer.cpp
    deck_case.cpp
    text/card.cpp
    text/deck_files.cpp
    text/expansion.cpp
    text/expression.cpp
    text/findings.cpp
    text/library.cpp
    text/parameters.cpp
    text/sections.cpp)
