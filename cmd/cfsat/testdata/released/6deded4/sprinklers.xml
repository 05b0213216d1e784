<?xml version="1.0"?>
<!-- The sprinklers fail if the main valve is shut, if two of three detectors are blind,
     or if neither pump runs. Rates are per hour. The pumps can fail from a common cause. -->
<opsa-mef>
  <define-fault-tree name="sprinklers">
    <define-gate name="no_water">
      <or>
        <basic-event name="valve"/>
        <atleast min="2">
          <basic-event name="detector_1"/><basic-event name="detector_2"/><basic-event name="detector_3"/>
        </atleast>
        <and>
          <or><basic-event name="electric"/><basic-event name="grid"/></or>
          <basic-event name="diesel"/>
        </and>
      </or>
    </define-gate>
    <define-CCF-group name="pumps" model="beta-factor">
      <members><basic-event name="electric"/><basic-event name="diesel"/></members>
      <distribution><exponential><float value="4e-6"/><system-mission-time/></exponential></distribution>
      <factor><float value="0.05"/></factor>
    </define-CCF-group>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="valve">
      <label>Left shut; inspected every 720 hours</label>
      <periodic-test><float value="2e-6"/><float value="720"/><float value="720"/><system-mission-time/></periodic-test>
    </define-basic-event>
    <define-basic-event name="grid">
      <label>Fails about once a year, for ten hours</label>
      <GLM><float value="0"/><float value="1e-4"/><float value="0.1"/><system-mission-time/></GLM>
    </define-basic-event>
    <define-basic-event name="detector_1"><parameter name="blind"/></define-basic-event>
    <define-basic-event name="detector_2"><parameter name="blind"/></define-basic-event>
    <define-basic-event name="detector_3"><parameter name="blind"/></define-basic-event>
    <define-parameter name="blind"><exponential><float value="3e-6"/><system-mission-time/></exponential></define-parameter>
  </model-data>
</opsa-mef>
