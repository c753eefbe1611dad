bewley_add_layer(locators
  USES records
  LIBRARIES Boost::boost Eigen3::Eigen hwy::hwy
  SOURCES
    anfis/anfis.cpp
    anfis/learning.cpp
    built_in_methods.cpp
    combination.cpp
    feeder/feeder_network.cpp
    fit/best_fit.cpp
    fit/branches.cpp
    fit/fault_signals.cpp
    fit/fit_method.cpp
    fit/forward_model.cpp
    fit/kinds.cpp
    fit/laplace_grid.cpp
    fit/loop_equation.cpp
    fit/modal_line.cpp
    fit/mode_circuit.cpp
    fit/prefault.cpp
    fit/priors.cpp
    fit/problem.cpp
    fit/reconstruct.cpp
    fit/search.cpp
    fit/stage.cpp
    fit/unexplained.cpp
    fit/verdict.cpp
    fit/view.cpp
    fit/weights.cpp
    methods/anfis_method.cpp
    methods/faulted_half.cpp
    methods/feeder_method.cpp
    methods/one_ended.cpp
    methods/park.cpp
    methods/tw_double.cpp
    methods/tw_single.cpp
    methods/two_ended.cpp
    methods/two_ended_newton.cpp
    methods/wavelet_method.cpp
    methods/wavelet_peaks.cpp
    observation/observation.cpp
    phasors/both_ends.cpp
    phasors/disturbance.cpp
    phasors/error_budget.cpp
    phasors/fault_analysis.cpp
    phasors/long_line.cpp
    phasors/oscillogram.cpp
    phasors/saturation.cpp
    registry.cpp
    result/estimate.cpp
    signal/dwt.cpp
    signal/echo_filter.cpp
    signal/filter_kernel.cpp
    signal/first_arrival.cpp
    signal/interpolation.cpp
    signal/modes.cpp
    signal/rank.cpp
    signal/wavelet.cpp
    terminal/channel_sets.cpp
    terminal/defects.cpp
    terminal/terminal.cpp
    waves/balance.cpp
    waves/clocks.cpp
    waves/echo_likelihood.cpp
    waves/echo_train.cpp
    waves/front.cpp
    waves/sections.cpp
    waves/wave_analysis.cpp
    waves/wave_speed.cpp)

# The fit's loops over frequencies hold no infinities, and the checks for them prevent vectorising.
set_source_files_properties(fit/forward_model.cpp fit/laplace_grid.cpp fit/loop_equation.cpp
                            fit/modal_line.cpp fit/mode_circuit.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
                            COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
