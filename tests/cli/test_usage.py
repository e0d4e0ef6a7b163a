def test_version(eccentra):
    assert eccentra("--version").stdout.startswith("eccentra 0.")


def test_unknown_option_suggests_the_nearest(eccentra):
    assert "did you mean '--version'" in eccentra("--verison", expect=2).stderr
