"""The views that are forms: site, materials, loads, retrofits and options; and the file as text."""

from collections.abc import Iterator
from functools import partial

from nicegui import ui

from concio.app import edits
from concio.app.document import Data, as_list, get, put
from concio.app.fields import blank, fields, shown
from concio.app.plan import name_of, storey_names, storeys_of, tables
from concio.app.views import blocks
from concio.app.views.form import Form
from concio.app.views.screen import View, ask, box, button, complain
from concio.assessment.site import seismicity, site_result
from concio.errors import InputError
from concio.project import Project, from_data
from concio.project.changes.every import TECHNIQUES
from concio.project.draft import MARK
from concio.project.schema.base import Section, kinds, of_kind
from concio.project.tree import Path
from concio.report.chapters import site
from concio.report.document import Block, Bullets, Figure, Paragraph
from concio.report.figures.spectra import spectra

_TABS = {
    "plan": ("storeys", "walls", "concrete_walls", "columns", "beams", "floors"),
    "site": ("site", "name", "code", "life", "use_class"),
    "materials": ("materials", "sections"),
    "loads": ("line_loads", "infills", "foundations"),
    "retrofits": ("retrofits", "intervention"),
    "options": ("analysis", "report"),
}


def _others() -> list[str]:
    """The sections of the file that have no place of their own."""
    placed = {section for sections in _TABS.values() for section in sections} - {"concrete_walls"}
    return [key for key, field in fields(Project).items() if field.models and key not in placed]


def models(section: str) -> tuple[type[Section], ...]:
    return fields(Project)[section].models


class Sheet(View):
    """Two columns that scroll."""

    def build(self) -> None:
        self.form = Form(self.screen, self.focus)
        with box("sheet"):
            self.left, self.right = box("pane"), box("pane")
        self.refresh(True)

    def refresh(self, rebuild: bool) -> None:
        if rebuild:
            for pane, draw in ((self.left, self.first), (self.right, self.second)):
                with pane.clear():
                    draw()
        self.form.mark()

    def first(self) -> None:
        raise NotImplementedError

    def second(self) -> None:
        """The column on the right."""

    def heading(self, key: str) -> None:
        ui.label(self.t.key(key)).classes("title")

    async def new_name(self, section: str, proposal: str) -> str:
        """Asks for a name that the section does not have yet; nothing where the user gives none."""
        boxes: list[ui.input] = []

        def content() -> None:
            boxes.append(ui.input(self.t.key("name"), value=proposal).props("dense outlined autofocus"))

        answer = await ask(self.t.key(section), {"add": self.t("add")}, self.t("cancel"), content)
        name = " ".join((boxes[0].value or "").split()) if answer else ""
        if name in edits.named(self.screen.data, section):
            complain(self.t("name_taken", name=name))
            return ""
        return name

    def listed(self, section: str, new: Data | None = None) -> None:
        self.heading(section)
        names = storey_names(self.screen.data)
        for index, item in tables(self.screen.data, section):
            title = f"{name_of(item) or index + 1} · {', '.join(storeys_of(item, names))}"
            extra = [partial(share_button, self, index)] if section == "floors" else []
            self.form.item((section, index), title, models(section), *extra)
        if new is not None:
            button(self.t("add"), "add", lambda: self.form.add((section,), new))


def share_button(view: View, floor: int) -> None:
    button(view.t("share_loads"), "done_all", lambda: view.screen.edit(lambda data: edits.share_loads(data, floor)))


class SiteView(Sheet):
    _KEYS = ("code", "life", "use_class")

    def first(self) -> None:
        self.heading("site")
        self.form.table(("site",), models("site"))
        ui.label(self.t("building")).classes("title")
        self.form.table((), [Project], ("name", *self._KEYS))

    def refresh(self, rebuild: bool) -> None:
        super().refresh(rebuild)
        with self.right.clear():
            blocks.show(self._actions(), self.t.lang)

    def _actions(self) -> Iterator[Block]:
        """From the site's keys alone, so that faults in the building do not hide them."""
        w, data, faults = self.screen.w, self.screen.data, list[str]()
        try:
            project = from_data({key: data[key] for key in ("site", *self._KEYS) if key in data})
            shaking = seismicity(project)
            found = site_result(project, shaking) if shaking else None
        except InputError as error:
            found, faults = None, [f"{p.cause}. {p.fix}" for p in error.problems if not p.cause.endswith(MARK)]
        if found is None:
            yield from (Paragraph(self.t("no_spectrum")), Bullets(tuple(faults)))
            return
        result, notes = found
        yield Figure("", spectra([(self.t("spectra"), w("axis_Se"), site.lines(result, "horizontal"))], w))
        yield site.parameters(result, w)
        yield Bullets(tuple(note.say(w.lang) for note in notes))


class MaterialsView(Sheet):
    def first(self) -> None:
        self.heading("materials")
        materials = edits.named(self.screen.data, "materials")
        for name, material in materials.items():
            if len(materials) == 1:
                self.form.opened.add(("materials", name))
            kind = self.t.word("kind", shown(get(material, ("kind",))))
            self.form.item(("materials", name), f"{name} · {kind}", models("materials"))
        with box("line"):
            for kind in ("masonry", "concrete", "steel"):
                button(self.t.word("kind", kind), "add", partial(self._add, "materials", kind))

    def second(self) -> None:
        self.heading("sections")
        for name in edits.named(self.screen.data, "sections"):
            self.form.item(("sections", name), name, models("sections"))
        button(self.t("add"), "add", partial(self._add, "sections", "S"))

    async def _add(self, section: str, kind: str) -> None:
        if name := await self.new_name(section, edits.free_name(kind, edits.named(self.screen.data, section))):
            self.form.opened.add((section, name))
            new = edits.new_section if section == "sections" else lambda _: edits.new_material(kind)
            self.screen.edit(lambda data: put(data, (section, name), new(data)))


class LoadsView(Sheet):
    def first(self) -> None:
        floors = dict(tables(self.screen.data, "floors"))
        if len(floors) <= 2 and not self.document.problems_at(("floors",)):
            self.form.opened.update(("floors", index) for index in floors)
        self.listed("floors")
        ui.label(self.t("floors_are_drawn")).classes("hint")

    def second(self) -> None:
        for section in ("line_loads", "infills", "foundations"):
            self.listed(section, blank(models(section)[0]))


class RetrofitsView(Sheet):
    def first(self) -> None:
        self.heading("retrofits")
        ui.label(self.t("about_retrofits")).classes("hint")
        for name, changes in edits.named(self.screen.data, "retrofits").items():
            with box("group"):
                ui.label(name).classes("subtitle")
                for index, change in enumerate(as_list(changes)):
                    model = of_kind(TECHNIQUES, change)
                    title = self.t.technique(kinds(model)[0]) if model else shown(get(change, ("kind",)))
                    clause = getattr(model, "clause", "")
                    self.form.item(("retrofits", name, index), f"{title} · {clause}" if clause else title, TECHNIQUES)
                self._menu(self.t("add_technique"), name)
        self._menu(self.t("add_retrofit"), None)

    def second(self) -> None:
        self.heading("intervention")
        self.form.table(("intervention",), models("intervention"), fields(models("intervention")[0]))

    def _menu(self, text: str, retrofit: str | None) -> None:
        choices = sorted(((self.t.technique(k), k, m) for m in TECHNIQUES for k in kinds(m)), key=lambda c: c[:2])
        with button(text, "add", None, "flat" if retrofit else "unelevated"), ui.menu():
            for title, kind, model in choices:
                ui.menu_item(title, partial(self._add, retrofit, blank(model) | {"kind": kind})).props("dense")

    async def _add(self, retrofit: str | None, change: Data) -> None:
        proposal = edits.free_name(self.t("retrofit_prefix"), edits.named(self.screen.data, "retrofits"))
        if name := retrofit or await self.new_name("retrofits", proposal):
            self.form.add(("retrofits", name), {"kind": MARK} | change)


class OptionsView(Sheet):
    def first(self) -> None:
        self.heading("analysis")
        self.form.table(("analysis",), models("analysis"), fields(models("analysis")[0]))
        ui.label(self.t("about_options")).classes("hint")

    def second(self) -> None:
        self.heading("report")
        self.form.table(("report",), models("report"), fields(models("report")[0]))
        ui.label(self.t("other_sections")).classes("title")
        self.form.table((), [Project], _others())


class TextView(View):
    """The file itself, for what no form covers."""

    def build(self) -> None:
        self.editor = ui.codemirror(self.document.text, language="YAML", theme="basicLight").classes("source")
        self.editor.on_value_change(self._typed)

    def _typed(self) -> None:
        self.document.replace(self.editor.value, typing=self)
        self.screen.changed(False)

    def refresh(self, rebuild: bool) -> None:
        if rebuild:
            self.editor.value = self.document.text


def sheet_of(path: Path) -> str:
    """The tab that shows the value at `path`."""
    section = str(path[0]) if path else ""
    otherwise = "options" if section in _others() else "text"
    return next((tab for tab, sections in _TABS.items() if section in sections), otherwise)
