<featureModel><struct><and name="Kiosk" mandatory="true"><or name="Pay" mandatory="true"><feature name="Cash"/><feature name="Card"/></or><feature name="Printer"/></and></struct>
<constraints><rule><imp><var>Card</var><var>Printer</var></imp></rule></constraints></featureModel>
