from cyclework.exhibits.pages import render


def test_a_users_words_are_escaped_and_symbols_and_options_are_set(tmp_path):
    template = tmp_path / "page.html"
    template.write_text('{% extends "base.html" %}{% block main %}{{ text | words }}{% endblock %}')
    page = render(template, text="<b>ε_M</b> by `--a_b <c>`")
    assert "&lt;b&gt;ε<sub>M</sub>&lt;/b&gt; by <code>--a_b &lt;c&gt;</code>" in page
