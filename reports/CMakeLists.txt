bewley_add_layer(reports
  USES studies
  LIBRARIES nlohmann_json::nlohmann_json
  SOURCES
    calculators/flow_tables.cpp
    calculators/line_tables.cpp
    calculators/scan.cpp
    calculators/stray_tables.cpp
    calibration/calibration_report.cpp
    comparison/comparison.cpp
    comparison/comparison_figures.cpp
    comparison/comparison_table.cpp
    events/event_table.cpp
    figures/detail_figures.cpp
    figures/figure.cpp
    figures/gnuplot.cpp
    figures/gnuplot_script.cpp
    figures/index_figure.cpp
    figures/key_words.cpp
    figures/print_layout.cpp
    figures/record_figures.cpp
    figures/thinning.cpp
    location/fit_figures.cpp
    location/lattice_figure.cpp
    location/location_json.cpp
    location/location_map.cpp
    location/location_page.cpp
    location/location_text.cpp
    location/timeline_figure.cpp
    pages/error_figures.cpp
    pages/page.cpp
    pages/relay_page.cpp
    pages/study_page.cpp
    pages/waveform_figures.cpp
    protection/fault_tables.cpp
    protection/relay_tables.cpp
    simulation/atp_columns.cpp
    simulation/atp_phasors.cpp
    simulation/atp_shots.cpp
    simulation/atp_steps.cpp
    simulation/listing_text.cpp
    simulation/verification_text.cpp
    study/case_filter.cpp
    study/claims.cpp
    study/printed_column.cpp
    study/published.cpp
    study/report.cpp
    study/sensitivity.cpp
    study/side_by_side.cpp
    study/summary_tables.cpp
    study/waveform_choice.cpp
    tables/markup.cpp
    tables/result_table.cpp
    tables/text_table.cpp)

bewley_embed_assets(bewley_reports reports/pages/assets.hpp
  chart_script ${BEWLEY_CHART_JS}
  dygraph_script ${BEWLEY_DYGRAPH_JS}
  dygraph_style ${BEWLEY_DYGRAPH_CSS}
  page_script ${CMAKE_CURRENT_SOURCE_DIR}/pages/page.js
  save_script ${CMAKE_CURRENT_SOURCE_DIR}/pages/save.js
  page_style ${CMAKE_CURRENT_SOURCE_DIR}/pages/page.css)
