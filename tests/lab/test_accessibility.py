"""Each tab passes axe-core's checks of accessibility, and fits a phone's screen."""

import subprocess
import tarfile

import pytest

AXE = """
    const done = arguments[0];
    const describe = ({ id, nodes }) => nodes.map((n) => `${id}: ${n.target} ${n.failureSummary}`);
    axe.run({ preload: false }).then((found) => done(found.violations.flatMap(describe)));
"""


@pytest.fixture(scope="module")
def axe(packed, program, tmp_path_factory):
    """The script of axe-core, from npm."""
    folder = tmp_path_factory.mktemp("axe")
    command = [program("npm"), "pack", "--prefer-offline", "axe-core@4.14.1"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    with tarfile.open(next(folder.iterdir())) as archive:
        return archive.extractfile("package/axe.min.js").read().decode()


@pytest.mark.parametrize("browser", ["chromium"], indirect=True)
def test_every_tab_is_accessible_on_a_laptop_and_on_a_phone(lab, axe):
    def check():
        for width, scheme in (390, "dark"), (1280, "light"):
            screen = {"width": width, "height": 720, "deviceScaleFactor": 1, "mobile": False}
            lab.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
            colours = [{"name": "prefers-color-scheme", "value": scheme}]
            lab.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": colours})
            assert lab.driver.execute_async_script(AXE) == [] and lab.fits()

    def described(selector):
        return lab.one(f"{selector} svg").get_attribute("aria-label")

    lab.run(axe)
    lab.parse("What did you talk to him about?")
    check()
    lab.keys("ARROW_LEFT", "ARROW_LEFT")
    check()

    lab.follow("tab=play&sentence=Birds+sing&heads=2+0&labels=nsubj+root&moves=SH")
    assert "nsubj" in described(".goal") and "nsubj" not in described(".progress")
    lab.press("Left-Arc")
    assert "nsubj" in described(".progress")
    assert lab.text(".announced") == "LA+nsubj. stack: ROOT. buffer: sing."
    lab.press("Shift")
    check()
    lab.press("Draw your own")
    check()

    lab.tab("train")
    lab.choose("treebank", "sample:en-test.conllu")
    lab.press("Train")
    lab.drop({"notes.txt": b"This is not a treebank."})
    check()

    lab.tab("assignments")
    for name in "oracle", "features":
        lab.choose("assignment", name)
        lab.write("def oracle(:\n" + "# a comment\n" * 40)
        lab.press("Check")
        check()
