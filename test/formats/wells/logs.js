export const LOG = `# exported
~Version
VERS.  2.0 : LAS
WRAP.   NO :
~Well
STRT.FT 100.0 :
STOP.FT 99.0 :
NULL.  -999.25 : null
WELL.  Delta 1 : name: in full
DATE.  2001-02-03 10:30 : logged
~Curve
DEPT.FT : depth
GR  .API : first run
GR  .API : second run
~Parameter
BHT .DEGC 35.5 : temperature
~A DEPT GR GR
100.0 10.50 -999.25
99.5 20.50 21.00
99.0 -999.250 31.00
`;

export const WRAPPED = LOG.replace('NO :', 'YES :').replace(/^([\d.]+) (\S+) /gm, '$1\n$2 ');
