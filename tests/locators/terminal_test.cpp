// Finding, choosing and checking a record's channels.
#include "locators/terminal/terminal.hpp"

#include <fmt/format.h>

#include <boost/test/unit_test.hpp>
#include <cmath>

#include "records/base/strings.hpp"
#include "tests/support/fixtures.hpp"

namespace bewley::test {
namespace {

// Channels written "name|unit|phase", each a 50 Hz wave of size 100 that grows by `growth` halfway.
Record record_with(const std::vector<std::string>& channels,
                   const std::vector<double>& growth = {}) {
  Record record{"relay", TimeGrid{0, 4000, 800}.times()};
  for (const std::string& text : channels) {
    std::vector<std::string_view> parts = split(text, '|');
    parts.resize(3);
    const std::size_t k = record.channels.size();
    Channel channel{std::string(parts[0]), std::string(parts[1]), {}, std::string(parts[2])};
    for (const double time : record.time) {
      channel.values.push_back((time > 0.1 && k < growth.size() ? growth[k] : 1) * 100 *
                               std::cos(100 * pi * time + 0.3 * static_cast<double>(k)));
    }
    record.channels.push_back(std::move(channel));
  }
  return record;
}

std::string sets_in(const std::vector<std::string>& channels) {
  const Record record = record_with(channels);
  std::string text;
  for (const ChannelSet& set : find_channel_sets(record)) {
    text.append(measurand_name(set.measurand)).append(" ").append(set.label(record)).append(";");
  }
  return text;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(locators_terminal)

BOOST_AUTO_TEST_CASE(sets_are_found_from_phase_unit_and_name) {
  BOOST_TEST(sets_in({"x|A|A", "y|A|B", "z|A|C", "n|A|N"}) == "currents x, y, z;");
  BOOST_TEST(sets_in({"UL1E|V", "UL3E|V", "UL2E|V", "UE|V"}) == "voltages UL1E, UL2E, UL3E;");
  BOOST_TEST(sets_in({"IR", "IS", "IT", "3I0"}) == "currents IR, IS, IT;");
  BOOST_TEST(sets_in({"Ia|A|1", "Ib|A|1", "Ic|A|1", "Id|A|1"}) == "currents Ia, Ib, Ic;");
  BOOST_TEST(sets_in({"IAW", "IAX", "IBW", "IBX", "ICW", "ICX"}) ==
             "currents IAW, IBW, ICW;currents IAX, IBX, ICX;");
  BOOST_TEST(sets_in({"TWA|PU|A", "TWB|PU|B", "TWC|PU|C"}) == "waves TWA, TWB, TWC;");
  BOOST_TEST(sets_in({"Voltage A", "Voltage B", "Voltage C"}) ==
             "voltages Voltage A, Voltage B, Voltage C;");
  BOOST_TEST(sets_in({"VAB|V|AB", "VBC|V|BC", "VCA|V|CA", "Ia Mag|A", "Ib Mag|A", "Ic Mag|A",
                      "f|Hz|A"}) == "");
}

BOOST_AUTO_TEST_CASE(line_to_line_residual_and_derived_channels_are_no_phases) {
  for (const std::string names : {"UL1-L2 UL2-L3 UL3-L1",
                                  "UL1L2 UL2L3 UL3L1",
                                  "Bus1Vab Bus1Vbc Bus1Vca",
                                  "Eab Ebc Eca",
                                  "VaVb VbVc VaVc",
                                  "U12B U23B U31B",
                                  "UАВ UВС UСА",
                                  "PPV.phsAB PPV.phsBC PPV.phsCA",
                                  "V_LL_A V_LL_B V_LL_C",
                                  "V_A_to_B V_B_to_C V_C_to_A",
                                  "UL12 UL23 UL31",
                                  "U12 U23 U31",
                                  "U21 U32 U13",
                                  "VA-VB VB-VC VC-VA",
                                  "V_A_B V_B_C V_C_A",
                                  "Ua-b Ub-c Uc-a",
                                  "VRY VYB VBR",
                                  "URS UST UTR",
                                  "IAB IBC ICA",
                                  "VABY VBCY VCAY",
                                  "Voltage_AB Voltage_BC Voltage_CA",
                                  "L1-L2 L2-L3 L3-L1",
                                  "3I0 IN IE",
                                  "3U0 UN UE",
                                  "V1 V2 V0",
                                  "DVA DVB DVC",
                                  "DIZA DIZB DIZC",
                                  "IA_diff IB_diff IC_diff",
                                  "IdiffA IdiffB IdiffC",
                                  "IArms IBrms ICrms",
                                  "Vpos Vneg V0",
                                  "Vab(1) Vab(2) Vab(3)"}) {
    const std::vector<std::string_view> three = split(names, ' ');
    for (const bool has_fields : {false, true}) {
      std::vector<std::string> channels(3);
      for (std::size_t k = 0; k < 3; ++k)
        channels[k] = std::string(three[k]) + "|V|" + (has_fields ? "ABC"[k] : ' ');
      BOOST_TEST(sets_in(channels) == "", names);
    }
  }
  BOOST_TEST(sets_in({"V A-B|V|A", "V B-C|V|B", "V C-A|V|C", "VA|V", "VB|V", "VC|V"}) ==
             "voltages VA, VB, VC;");
  BOOST_TEST(sets_in({"x|V|L1-L2", "y|V|L2-L3", "z|V|L3-L1"}) == "");
  BOOST_TEST(sets_in({"IA|A|A", "IB|A|B", "3I0|A|C"}) == "");
}

BOOST_AUTO_TEST_CASE(a_plain_set_is_preferred_to_its_copies_and_by_products) {
  const auto chosen_beside = [](const std::string& before, const std::string& after) {
    std::vector<std::string> channels;
    for (const char phase : {'A', 'B', 'C'})
      channels.push_back(fmt::format("{0}{1}{2}|A|{1}", before, phase, after));
    channels.insert(channels.end(), {"IA|A|A", "IB|A|B", "IC|A|C"});
    const Record record = record_with(channels, {9, 9, 9, 2, 2, 2});
    return Terminal(record, {}, false).signals(Measurand::current)->label;
  };
  for (const std::string after : {"R", "diff", "M", "HM2", "_H2", " Restr", " eff", " TRMS"})
    BOOST_TEST(chosen_beside("I", after) == "IA, IB, IC", after);
  for (const std::string before : {"Remote I", "DeltaI", "IRMS", "Id_", "I diferencial ", "Iдиф "})
    BOOST_TEST(chosen_beside(before, "") == "IA, IB, IC", before);
  BOOST_TEST(chosen_beside("I", "2") == "IA2, IB2, IC2");  // Another circuit, which changes more.
}

BOOST_AUTO_TEST_CASE(words_that_only_look_derived_or_residual_leave_a_set_whole) {
  BOOST_TEST(
      sets_in({"Diff VA|V", "Diff VB|V", "Diff VC|V", "Diff IA|A", "Diff IB|A", "Diff IC|A"}) ==
      "voltages Diff VA, Diff VB, Diff VC;currents Diff IA, Diff IB, Diff IC;");
  for (const std::string names :
       {"Ig:1;Ig:2;Ig:3", "I12:1;I12:2;I12:3", "I1-2 A;I1-2 B;I1-2 C", "iOpena;iOpenb;iOpenc",
        "Is_1;Is_2;Is_3", "Iabc_B1_1;Iabc_B1_2;Iabc_B1_3", "Iabc(1,1);Iabc(1,2);Iabc(1,3)",
        "Iin_a;Iin_b;Iin_c", "Ust_Ia;Ust_Ib;Ust_Ic", "Diff relay IA;Diff relay IB;Diff relay IC",
        "IА;IВ;IС"}) {
    const std::vector<std::string_view> three = split(names, ';');
    BOOST_TEST(sets_in({three.begin(), three.end()}) ==
               fmt::format("currents {};", fmt::join(three, ", ")));
  }
  BOOST_TEST(sets_in({"Va_1|V", "Va_2|V", "Va_3|V"}) == "");
}

BOOST_AUTO_TEST_CASE(the_names_of_lines_ends_and_inputs_are_no_second_phase) {
  for (const std::string names :
       {"VA_B,VB_B,VC_B", "VA line A-B,VB line A-B,VC line A-B", "UL1 L2,UL2 L2,UL3 L2",
        "A-B voltage A,A-B voltage B,A-B voltage C", "VA-N,VB-N,VC-N", "DUB VA,DUB VB,DUB VC",
        "Phase A to ground,Phase B to ground,Phase C to ground", "VAY,VBY,VCY", "VAR,VBR,VCR",
        "VRA,VRB,VRC", "VYA,VYB,VYC", "VSR,VSS,VST"}) {
    std::vector<std::string> channels;
    for (const std::string_view name : split(names, ','))
      channels.push_back(std::string(name) + "|V");
    BOOST_TEST(sets_in(channels).starts_with("voltages " + names.substr(0, names.find(',')) + ", "),
               names);
  }
  BOOST_TEST(sets_in({"I10|A|A", "I11|A|B", "I12|A|C"}) == "currents I10, I11, I12;");
}

BOOST_AUTO_TEST_CASE(sets_are_found_in_the_names_of_other_simulators) {
  BOOST_TEST(sets_in({"IBURA1", "IBURA2", "IBURB1", "IBURB2", "IBURC1", "IBURC2"}) ==
             "currents IBURA1, IBURB1, IBURC1;currents IBURA2, IBURB2, IBURC2;");
  BOOST_TEST(sets_in({"Vs:1", "Vs:2", "Vs:3", "Ia:3", "Ia:2", "Ia:1"}) ==
             "voltages Vs:1, Vs:2, Vs:3;currents Ia:1, Ia:2, Ia:3;");
  BOOST_TEST(sets_in({"Ea:1", "Ea:2", "Ea:3"}) == "voltages Ea:1, Ea:2, Ea:3;");
  BOOST_TEST(sets_in({"Vac:1", "Vac:2", "Vac:3"}) == "voltages Vac:1, Vac:2, Vac:3;");
  BOOST_TEST(sets_in({"Iabc(1)", "Iabc(2)", "Iabc(3)"}) == "currents Iabc(1), Iabc(2), Iabc(3);");
  BOOST_TEST(sets_in({"vSenda", "vSendb", "vSendc", "iSendaLinea", "iSendbLineb", "iSendcLinec"}) ==
             "voltages vSenda, vSendb, vSendc;currents iSendaLinea, iSendbLineb, iSendcLinec;");
  BOOST_TEST(sets_in({"IR", "IY", "IB"}) == "currents IR, IY, IB;");
  BOOST_TEST(sets_in({"vSendaSendb", "vSendbSendc", "vSendcSenda"}) == "");
  BOOST_TEST(sets_in({"Vbus1|V", "Vbus2|V", "Vbus3|V", "Pa", "Pb", "Pc"}) == "");
}

BOOST_AUTO_TEST_CASE(the_set_that_changes_most_is_chosen_unless_one_is_named) {
  const Record record = record_with({"IAW", "IBW", "ICW", "IAX", "IBX", "ICX"}, {1, 2, 1, 1, 9, 1});
  Terminal chosen(record, {}, false);
  BOOST_TEST(chosen.signals(Measurand::current)->label == "IAX, IBX, ICX");
  CHECK_CONTAINS(chosen.findings().at(0), "times as much as the next");

  Terminal named(record, {std::nullopt, "iaw+IAX, -2, 3"}, false);
  BOOST_TEST(named.signals(Measurand::current)->label == "IAW+IAX, -IBW, ICW");
  BOOST_TEST(std::abs(named.phases(Measurand::current)[0][0] - 100 * (1 + std::cos(0.9))) < 1e-4);
  BOOST_TEST(std::abs(named.phases(Measurand::current)[1][0] + 100 * std::cos(0.3)) < 1e-4);
  CHECK_CONTAINS(refusal([&] {
                   const Terminal wrong(record, {std::nullopt, "IAW,IBW,ICV"}, false);
                 }),
                 R"(no channel "ICV")");
}

BOOST_AUTO_TEST_CASE(clipping_is_told_from_a_converters_flat_crests) {
  Record record = record_with({"IA", "IB", "IC"});
  for (double& value : record.channels[0].values) value = 4 * std::round(value / 4) / 3;
  for (double& value : record.channels[1].values) value = std::round(value);
  BOOST_TEST(!Terminal(record, {}, false).signals(Measurand::current)->is_clipped);
  for (double& value : record.channels[2].values) value = std::clamp(value, -80.0, 80.0);
  BOOST_TEST(Terminal(record, {}, false).signals(Measurand::current)->is_clipped);
}

BOOST_AUTO_TEST_CASE(a_few_missing_samples_are_bridged_and_many_are_not) {
  Record record = record_with({"IA", "IB", "IC"});
  const std::vector<double> whole = record.channels[1].values;
  record.channels[1].values[100] = std::nan("");
  Terminal few(record, {}, false);
  BOOST_TEST(largest_difference(few.phases(Measurand::current)[1], whole) < 0.4);
  CHECK_CONTAINS(few.findings().at(0), "IB lacks 1 sample");
  std::fill_n(record.channels[1].values.begin(), 100, std::nan(""));
  BOOST_TEST(Terminal(record, {}, false).signals(Measurand::current) == nullptr);
}

BOOST_AUTO_TEST_CASE(samples_that_were_handed_over_are_prepared_again_without_a_second_warning) {
  Record record = record_with({"IAW", "IBW", "ICW", "IAX", "IBX", "ICX"}, {1, 2, 1, 1, 9, 1});
  record.channels[4].values[100] = std::nan("");
  Terminal terminal(record, {}, false);
  const PhaseSamples taken = terminal.take_phases(Measurand::current);
  const std::vector<std::string> findings = terminal.findings();
  BOOST_TEST(std::abs(taken[2][50] - record.channels[5].values[50]) < 1e-4);
  BOOST_TEST((terminal.phases(Measurand::current) == taken));
  BOOST_TEST((terminal.findings() == findings));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace bewley::test
