"""Two ways to use an explorer: by its requests, and by clicks."""

import base64
import http.client
import json
import time
from itertools import count
from urllib.parse import quote, urlsplit

from benchmarks.browser import settle

_DROP = """(target, [name, content]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(content), (x) => x.charCodeAt(0))], name));
  target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


class RefusedError(Exception):
    pass


class Client:
    def __init__(self, explorer):
        self.explorer = explorer
        address = urlsplit(explorer.address)
        self.port, self.root = address.port, address.path

    def request(self, method, path, body=None, headers=None):
        """The path is sent as it is written."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            response.content = response.read()
            return response
        finally:
            connection.close()

    def _post(self, path, body):
        response = self.request("POST", self.root + path, body)
        assert response.status in (200, 422), response.content
        answer = json.loads(response.content)
        if response.status == 422:
            raise RefusedError(answer["problem"])
        return answer

    def ask(self, request, /, **given):
        return self._post(f"ask/{request}", json.dumps(given))

    def upload(self, name, content):
        return self._post(f"upload?name={quote(name, safe='')}", content)

    def finished(self, kind):
        while (job := self.ask("jobs")[kind])["running"]:
            time.sleep(0.02)
        assert job["problem"] is None, job["problem"]

    def download(self, kind, **shown):
        self.ask("write", kind=kind, shown=shown)
        self.finished(kind)
        return self.request("GET", f"{self.root}file/{kind}").content

    @property
    def result(self):
        return self.explorer.result


class Desk(Client):
    """An explorer with its page. Each test opens its own file on it."""

    def __init__(self, explorer, page):
        super().__init__(explorer)
        self.page, self._numbers = page, count(1)

    def open(self, data, at="Model", name=None):
        """Each time under a new name, which gives the page's view a fresh start."""
        content = data if isinstance(data, bytes) else data.to_csv(index=False).encode()
        name = name or f"survey{next(self._numbers)}.csv"
        if self.page.locator("html").get_attribute("lang") != "en":
            pick(self.page, "Langue", "English")
        drop(self.page, name, content)
        for leftover in ("Go on", "Not now"):
            if self.page.get_by_role("button", name=leftover, exact=True).count():
                self.page.get_by_role("button", name=leftover, exact=True).click()
                settle(self.page)
        step(self.page, at)
        return self.page


def said_on(page):
    return " ".join(page.locator(".said > p").all_text_contents())


def type_in(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def drop(page, name, content, on="body"):
    page.locator(on).evaluate(_DROP, [name, base64.b64encode(content).decode()])
    settle(page)


def press(page, name):
    page.get_by_role("button", name=name).first.click()
    settle(page)


def step(page, name):
    page.locator("nav").get_by_role("button", name=name).click()
    settle(page)


def tick(page, label):
    page.get_by_label(label, exact=True).click()
    settle(page)


def pick(page, name, option):
    page.get_by_role("combobox", name=name).first.select_option(label=option)
    settle(page)


def download(page, name, folder):
    with page.expect_download(timeout=180_000) as waiting:
        page.get_by_role("button", name=name, exact=True).click()
    path = folder / waiting.value.suggested_filename
    waiting.value.save_as(path)
    return path


def table_on(page):
    """The cells of the table in sight, as they are written."""
    page.locator(".sheet[aria-busy=false]").wait_for()
    rows = page.locator(".sortable tbody tr")
    return rows.evaluate_all(
        "(rows) => rows.map((row) => [...row.cells].map((x) => x.textContent))"
    )


def labels_on(page):
    return page.locator("#map .textpoint text").all_text_contents()
