"""JUnit XML: a suite for each subject, and a test for each case."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from maa_harness.report import confirmation
from maa_harness.report.outcomes import STATUS_WORDS, explanation
from maa_harness.study.model import Entry, Report
from maa_harness.system.wording import printable

_ELEMENT_OF_STATUS = {"failed": "failure", "error": "error"}
_COUNTED = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def to_junit(report: Report) -> str:
    root = Element("testsuites", name="MAA conformance")
    root.extend(_suite(entry, report) for entry in report.entries)
    for element in root.iter():
        if element.tag in ("testsuites", "testsuite"):
            for attribute, tag in _COUNTED.items():
                element.set(attribute, str(sum(1 for _ in element.iter(tag))))
        # XML 1.0 cannot hold control characters, even escaped.
        element.attrib = {name: printable(value) for name, value in element.items()}
        element.text = element.text and printable(element.text)
    del root.attrib["skipped"]  # Jenkins' junit-10.xsd allows it only on a suite.
    ElementTree.indent(root, " ")
    text = ElementTree.tostring(root, "unicode")
    return f'<?xml version="1.0" encoding="utf-8"?>\n{text}\n'


def _suite(entry: Entry, report: Report) -> Element:
    suite = Element("testsuite", name=entry.name, time=str(entry.check_seconds))
    exceptions = {case.id: case for case in entry.exceptions}
    for case in report.cases:
        test = SubElement(suite, "testcase", classname=entry.name, name=case.id)
        if result := exceptions.get(case.id):
            status = STATUS_WORDS[result.status]
            message = f"{status}: {result.detail}" if result.detail else status
            outcome = SubElement(test, _ELEMENT_OF_STATUS.get(result.status, "skipped"))
            outcome.set("message", message)
            outcome.text = "\n".join(explanation(result)) if result.mismatches else None
    if entry.problems:
        test = SubElement(suite, "testcase", classname=entry.name, name="(the subject as a whole)")
        error = SubElement(test, "error", message=entry.problems[0].partition("\n")[0])
        error.text = "\n".join(entry.problems)
    partial = "partial: some cases were not run" if entry.standing == "partial" else None
    said = (partial, entry.diagnosis, *entry.diagnosis_details, *entry.diagnosis_inside)
    said += (entry.replay, *entry.notes)
    said += (*confirmation.of_entry(entry),)
    if remarks := [remark for remark in said if remark]:
        SubElement(suite, "system-out").text = "\n".join(remarks)
    return suite
