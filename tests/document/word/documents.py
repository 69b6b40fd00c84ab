"""Reading a Word report back, and house templates like those that Word saves."""

import io
import shutil
import subprocess
import zipfile

import docx
import pytest
from docx.enum.section import WD_SECTION
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt
from PIL import Image
from pypdf import PdfReader

from tests.report.reading import DAY, squeezed

COVER = f"""<w:sdt {nsdecls("w")}><w:sdtPr><w:showingPlcHdr/><w:dataBinding
 w:prefixMappings="xmlns:ns0='http://purl.org/dc/elements/1.1/'
 xmlns:ns1='http://schemas.openxmlformats.org/package/2006/metadata/core-properties'"
 w:xpath="/ns1:coreProperties[1]/ns0:title[1]"
 w:storeItemID="{{6C3C8BC8-F283-45AE-878A-BAB7291924A1}}"/><w:text/></w:sdtPr>
<w:sdtContent><w:p><w:pPr><w:pStyle w:val="Title"/></w:pPr><w:r><w:t>[Titre </w:t></w:r>
<w:r><w:t>du document]</w:t></w:r></w:p></w:sdtContent></w:sdt>"""
FRENCH_IDS = {"Heading1": "Titre1", "Heading2": "Titre2", "Caption": "Lgende", "Title": "Titre"}


def write(result, path, **options):
    result.report(path, **{"stability": False, "date": DAY, **options})
    return docx.Document(path)


def text_of(element):
    return "".join(map(str, element.iter(qn("w:t"), qn("w:br"))))


def texts(document, style=None):
    """Of every paragraph, those in tables too; or of those in the style of that name."""
    found = document.element.body.iter(qn("w:p"))
    ids = {each.name.lower(): each.style_id for each in document.styles}
    return [text_of(each) for each in found if not style or each.style == ids[style.lower()]]


def fields(element):
    return [each.text.strip() for each in element.iter(qn("w:instrText"))]


def parts(path):
    with zipfile.ZipFile(path) as archive:
        assert len(set(archive.namelist())) == len(archive.namelist())
        return {name: archive.read(name) for name in archive.namelist()}


def edit(path, change):
    """`change` gives a part's new text from its old, whatever the part."""
    contents = parts(path)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in contents.items():
            is_text = name.endswith((".xml", ".rels"))
            archive.writestr(name, change(content.decode()) if is_text else content)
    return path


def picture(kind="png"):
    Image.new("RGB", (120, 40), "#8a1538").save(content := io.BytesIO(), kind)
    return content.getvalue()


def house(path):
    """From a French Word: a cover in a section of its own, a letterhead, and wide margins."""
    document = docx.Document()
    document.core_properties.author = "Whoever made the template"
    document.styles["Normal"].font.name = "Georgia"
    document.styles["Heading 1"].font.size = Pt(21)
    document.styles["List Bullet"].delete()
    document.add_paragraph("Institut d’études")._p.addnext(parse_xml(COVER))
    page = document.add_section(WD_SECTION.NEW_PAGE)
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = Cm(3)
    page.header.is_linked_to_previous = page.footer.is_linked_to_previous = False
    page.header.paragraphs[0].add_run().add_picture(io.BytesIO(picture()), Cm(2))
    page.footer.paragraphs[0].text = "Confidentiel"
    document.add_paragraph()
    document.save(path)

    def translated(text):
        for english, french in FRENCH_IDS.items():
            text = text.replace(f'w:styleId="{english}"', f'w:styleId="{french}"')
            for tag in ("pStyle", "basedOn", "link", "next"):
                text = text.replace(f'{tag} w:val="{english}"', f'{tag} w:val="{french}"')
        if path.suffix == ".dotx":
            text = text.replace("wordprocessingml.document.main", "wordprocessingml.template.main")
        return text

    return edit(path, translated)


def schema_errors(path):
    audit = pytest.importorskip("openxml_audit")
    return [str(each) for each in audit.OpenXmlValidator().validate(path).errors]


def converted(path, kind):
    """By LibreOffice, into a folder beside it."""
    if not (office := shutil.which("soffice")):
        pytest.skip("LibreOffice is not installed")
    folder = path.parent / "converted"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", kind, "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return folder / f"{path.stem}.{kind}"


def pages(path):
    return [squeezed(page.extract_text()) for page in PdfReader(converted(path, "pdf")).pages]
