"""modelDescription.xml, for FMI 2.0 and FMI 1.0."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from fmu_sources.runtime.manifest import Manifest, Port
from fmu_sources.units import BASE_UNITS
from nodal import __version__
from nodal_common.text import printable

# FMI's structured names allow only these between quotes. With any other, the names are flat.
_STRUCTURED = re.compile(r"""(?:[A-Za-z0-9_.\[\]]|'(?:[ !#-&(-\[\]-_a-~]|\\['"\\])+')+""")
_LOG_CATEGORIES = {
    "logStatusWarning": "Input that was accepted, with a consequence; always logged",
    "logStatusError": "The cause of a failed call; always logged",
    "logAll": "Which Python runs the model",
}


def fmi2_description(manifest: Manifest) -> Element:
    root = _root(manifest, "2.0")
    SubElement(
        root,
        "CoSimulation",
        modelIdentifier=manifest.identifier,
        needsExecutionTool="true",
        canHandleVariableCommunicationStepSize="true",
        canNotUseMemoryManagementFunctions="true",
        canGetAndSetFMUstate="true",
        canSerializeFMUstate="true",
    )
    if units := sorted({port.unit for port in manifest.ports} - {""}):
        definitions = SubElement(root, "UnitDefinitions")
        for unit in units:
            definition = SubElement(definitions, "Unit", name=unit)
            if unit in BASE_UNITS:
                SubElement(definition, "BaseUnit", {k: str(v) for k, v in BASE_UNITS[unit].items()})
    categories = SubElement(root, "LogCategories")
    for name, description in _LOG_CATEGORIES.items():
        SubElement(categories, "Category", name=name, description=description)
    _experiment(root, manifest).set("stepSize", repr(manifest.step_s))
    for variable, role in _variables(root, manifest):
        variable.set("causality", role)
        variable.set("variability", "fixed" if role == "parameter" else "continuous")
    structure = SubElement(root, "ModelStructure")
    first = len(manifest.inputs) + len(manifest.parameters) + 1
    # An input reaches the outputs through a step, except in the initial state.
    for group, attributes in (("Outputs", {"dependencies": ""}), ("InitialUnknowns", {})):
        unknowns = SubElement(structure, group)
        for index in range(first, first + len(manifest.outputs)):
            SubElement(unknowns, "Unknown", index=str(index), attrib=attributes)
    return root


def fmi1_description(manifest: Manifest) -> Element:
    """With no attribute of FMI 2.0: some of them crash EnergyPlus."""
    root = _root(manifest, "1.0")
    root.attrib |= {
        "modelIdentifier": manifest.identifier,
        "numberOfContinuousStates": "0",
        "numberOfEventIndicators": "0",
    }
    _experiment(root, manifest)
    for variable, role in _variables(root, manifest):
        variable.set("causality", "internal" if role == "parameter" else role)
        variable.set("variability", "parameter" if role == "parameter" else "continuous")
    SubElement(
        SubElement(SubElement(root, "Implementation"), "CoSimulation_StandAlone"),
        "Capabilities",
        canHandleVariableCommunicationStepSize="true",
        canNotUseMemoryManagementFunctions="true",
    )
    return root


def to_bytes(root: Element) -> bytes:
    indent(root)
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, "unicode").encode() + b"\n"


def _root(manifest: Manifest, version: str) -> Element:
    structured = all(_STRUCTURED.fullmatch(port.name) for port in manifest.ports)
    return Element(
        "fmiModelDescription",
        fmiVersion=version,
        modelName=manifest.identifier,
        guid=manifest.guid,
        description=printable(" ".join(manifest.title.split())),
        generationTool=f"nodal-fmu {__version__}",
        variableNamingConvention="structured" if structured else "flat",
    )


def _experiment(root: Element, manifest: Manifest) -> Element:
    span = {"startTime": repr(manifest.start_s), "stopTime": repr(manifest.stop_s)}
    return SubElement(root, "DefaultExperiment", span)


def _variables(root: Element, manifest: Manifest) -> Iterator[tuple[Element, str]]:
    """Adds each variable, and yields it with its role, which the versions write differently."""
    variables = SubElement(root, "ModelVariables")
    groups = {"input": manifest.inputs, "parameter": manifest.parameters}
    for role, ports in (groups | {"output": manifest.outputs}).items():
        for port in ports:
            yield _variable(variables, port), role


def _variable(variables: Element, port: Port) -> Element:
    reference = str(len(variables) + 1)
    variable = SubElement(variables, "ScalarVariable", name=port.name, valueReference=reference)
    variable.set("description", printable(port.description))
    real = SubElement(variable, "Real", {"unit": port.unit} if port.unit else {})
    if port.start is not None:
        real.set("start", repr(port.start))
    return variable
