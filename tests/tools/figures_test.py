"""The pages as Chromium shows them, and the plots as pictures."""

import io
import json
import math
import os
import shutil
import time
import unittest
from xml.etree import ElementTree

from processes import MANINJAU, SCENARIOS, ProgramTest, needs

# What would be markup in a page, and a command in a plot script.
NAME = "<img src=x></script>`touch ran`'\"&amp;"

DRAWN = """
return [...document.querySelectorAll("figure.chart, figure.traces")].map((figure) => {
  const canvas = figure.querySelector("canvas");
  const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
  let coloured = 0;
  for (let k = 0; k < pixels.length; k += 4) coloured += Math.abs(pixels[k] - pixels[k + 2]) > 30;
  return [figure.querySelector("figcaption").textContent, coloured];
});
"""


def start_browser():
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
    options = webdriver.ChromeOptions()
    for flag in ("headless", "disable-gpu", "disable-dev-shm-usage", "window-size=1200,900",
                 "disable-background-networking", "disable-component-update",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"):
        options.add_argument("--" + flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium does not start as root without it.
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


@needs("selenium")
@unittest.skipUnless(shutil.which("chromedriver"), "needs chromium-driver")
class PageTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = start_browser()
        cls.addClassCleanup(cls.browser.quit)

    def show(self, name):
        """Returns the titles of the figures, which must all have been drawn without a complaint."""
        address = (self.folder / name).as_uri()
        self.browser.get_log("performance")
        self.browser.get(address)
        figures = self.browser.execute_script(DRAWN)
        self.assertEqual(self.browser.get_log("browser"), [])
        events = [json.loads(entry["message"])["message"]
                  for entry in self.browser.get_log("performance")]
        asked = {event["params"]["request"]["url"] for event in events
                 if event["method"] == "Network.requestWillBeSent"}
        self.assertEqual({url for url in asked if not url.startswith("data:")}, {address})
        self.assertEqual([title for title, coloured in figures if coloured < 10], [])
        return [title for title, _ in figures]

    def text(self):
        return self.browser.execute_script("return document.body.innerText")

    def test_every_shipped_study(self):
        studies = [path for path in sorted(SCENARIOS.rglob("*.yaml"))
                   if any(line.startswith(("scenario:", "relays:"))
                          for line in path.read_text().splitlines())]
        self.assertGreater(len(studies), 15)
        for study in studies:
            with self.subTest(study=study):
                fewer = ["--set", "samples=8"] if "\nsamples:" in study.read_text() else []
                self.run_program("study", study, "-o", "out", *fewer)
                self.assertTrue(self.show("out/report.html"))
            shutil.rmtree(self.folder / "out")

    def test_a_location_draws_the_fit_and_its_misfit(self):
        self.run_program("simulate", MANINJAU, "-o", "fault.h5", "--set=local.rate=10kHz",
                         "--set=local.antialias=3kHz")
        self.run_program("locate", "fault.h5", "--line", MANINJAU, "--report", "page.html")
        titles = " ".join(self.show("page.html"))
        for title in ("recorded and fitted voltages", "recorded and fitted currents"):
            self.assertIn(title, titles)
        figures = self.browser.execute_script(
            "return Object.fromEntries([...document.querySelectorAll('figure.chart, .traces')]"
            ".map((figure) => [figure.querySelector('figcaption').textContent,"
            " JSON.parse(figure.querySelector('script').textContent)]))")
        curves = {curve["name"]: curve["values"]
                  for curve in figures["local: recorded and fitted currents"]["curves"]}
        self.assertLess(max(abs(a - b) for a, b in zip(curves["A"], curves["A fitted"])),
                        0.02 * max(map(abs, curves["A"])))
        misfit = figures["Misfit along the line"]["series"][0]
        places = [x for x, y in zip(misfit["x"], misfit["y"]) if y < 2]
        self.assertGreater(len(misfit["x"]), 40)
        self.assertLess(max(abs(place - 30) for place in places), 1)

    def test_a_location_zooms_its_waveforms_together(self):
        from selenium.webdriver import ActionChains
        self.run_program("simulate", MANINJAU, "-o", "fault.h5")
        self.run_program("locate", "fault.h5", "--line", MANINJAU, "--report", "page.html")
        titles = " ".join(self.show("page.html"))
        for title in ("Along the line", "detail 1", "Lattice diagram"):
            self.assertIn(title, titles)
        canvas = self.browser.find_element("css selector", "figure.traces canvas")
        self.browser.execute_script("arguments[0].scrollIntoView()", canvas)
        ActionChains(self.browser).click_and_hold(canvas).move_by_offset(100, 0).release().perform()
        first, second = self.browser.execute_script(
            "return graphs.slice(0, 2).map(({graph}) => graph.xAxisRange())")
        self.assertEqual(first, second)
        self.assertLess(first[1] - first[0], 5)  # Of 20 ms.

    def save_each_figure(self):
        """Presses every button, and returns each figure's class and its two files."""
        from selenium.webdriver.support.wait import WebDriverWait
        downloads = self.folder / "downloads"
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                     {"behavior": "allow", "downloadPath": str(downloads)})
        saved = []
        for figure in self.browser.find_elements("tag name", "figure"):
            files = []
            for button, pattern in zip(figure.find_elements("css selector", ".save button"),
                                       ("*.svg", "*.png"), strict=True):
                self.browser.execute_script("arguments[0].scrollIntoView()", figure)
                time.sleep(0.15)  # Chromium drops all but ten downloads in one second.
                button.click()
                path, = WebDriverWait(self.browser, 60, 0.02).until(
                    lambda _: [path for path in downloads.glob(pattern) if path.stat().st_size])
                files.append(path.read_bytes())
                path.unlink()
            saved.append((figure.get_attribute("class"), *files))
        self.assertEqual(self.browser.get_log("browser"), [])
        return saved

    @needs("PIL")
    def test_each_figure_is_saved_as_svg_and_png(self):
        from PIL import Image, ImageChops
        (self.folder / "study.yaml").write_text(json.dumps({
            "scenario": str(MANINJAU), "locators": [{"method": "wavelet", "name": NAME}],
            "sweep": {"fault.kind": ["AG", "BC"], "fault.distance": ["20 km", "41 km", "70 km"]}}))
        self.run_program("study", "study.yaml", "-o", "out")
        self.show("out/report.html")
        saved = self.save_each_figure()
        self.run_program("locate", "out/waveforms.h5", "--case", "0", "--report", "page.html")
        self.show("page.html")
        saved += self.save_each_figure()
        self.assertEqual({kind for kind, _, _ in saved}, {"chart", "heat", "traces"})
        words = []
        for _, svg, png in saved:
            drawing = ElementTree.fromstring(svg)
            words += drawing.itertext()
            with Image.open(io.BytesIO(png)) as image:
                self.assertEqual(image.width, 3 * int(drawing.get("width")))
                red, _, blue = image.convert("RGB").split()
                self.assertGreater(ImageChops.difference(red, blue).getextrema()[1], 30)
        self.assertLess({NAME, "Time (ms)", "BC"}, set(words))

    def test_names_stay_text(self):
        locator = json.dumps([{"method": "wavelet", "name": NAME}])
        (self.folder / "study.yaml").write_text(
            f"scenario: {MANINJAU}\nsweep: {{fault.kind: [AG, BC]}}\nlocators: {locator}\n")
        self.run_program("study", "study.yaml", "-o", "out")
        self.assertTrue(self.show("out/report.html"))
        self.assertIn(NAME, self.text())
        self.assertEqual(self.browser.find_elements("tag name", "img"), [])


@unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
class PlotTest(ProgramTest):
    def labels(self, name):
        texts = ElementTree.parse(self.folder / name).iter("{http://www.w3.org/2000/svg}text")
        return ["".join(text.itertext()).strip() for text in texts]

    def test_axes_have_units_and_a_pdf_has_its_printed_size(self):
        self.run_program("simulate", MANINJAU, "-o", "fault.cfg", "--set", "local.voltage=none")
        self.run_program("plot", "fault.cfg", "-o", "fault.svg", "--title", NAME)
        self.assertLess({"Time (ms)", "Voltage (kV)", "Current (kA)", NAME.replace("'", "’")},
                        set(self.labels("fault.svg")))
        self.assertFalse((self.folder / "ran").exists())
        self.run_program("plot", "fault.cfg", "-o", "fault.pdf", "--width", "127mm")
        self.assertRegex((self.folder / "fault.pdf").read_bytes(), rb"MediaBox \[ 0 0 360 ")

    @needs("PIL")
    def test_one_sample_in_a_million_reaches_its_height(self):
        from PIL import Image, ImageChops
        with (self.folder / "spike.csv").open("w") as file:
            file.write("time,va\n")
            for k in range(1_000_000):
                file.write(f"{k}e-6,{1000 if k == 654_321 else 100 * math.sin(k / 2e4):.2f}\n")
        self.run_program("plot", "spike.csv", "-o", "spike.png")
        with Image.open(self.folder / "spike.png") as image:
            red, _, blue = image.convert("RGB").split()
            curve = ImageChops.subtract(blue, red).point(lambda value: 255 * (value > 80))
        left, _, right, bottom = curve.getbbox()
        _, crest, _, _ = curve.crop((0, 0, (2 * left + right) // 3, bottom)).getbbox()
        place = left + round(0.654321 * (right - left))
        _, peak, _, _ = curve.crop((place - 5, 0, place + 5, bottom)).getbbox()
        self.assertAlmostEqual((bottom - peak) / (bottom - crest), 1100 / 200, delta=0.4)

    def test_a_refusal_leaves_the_earlier_figure(self):
        self.run_program("simulate", MANINJAU, "-o", "fault.h5")
        self.run_program("plot", "fault.h5", "-o", "fault.png")
        before = self.files()
        for flags, cause in ((["--channels", "vd"], "vd"), (["--from", "3"], "unit"),
                             (["--from", "2s"], "nothing to draw"),
                             (["--width", "2mm"], "no room")):
            done = self.run_program("plot", "fault.h5", "-o", "fault.png", *flags, status=2)
            self.assertIn(cause, done.stderr)
        self.assertEqual(self.files(), before)


if __name__ == "__main__":
    unittest.main()
