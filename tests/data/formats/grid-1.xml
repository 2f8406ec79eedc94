<?xml version="1.0" encoding="UTF-8"?>
<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2" date="2026-12-22" time="06:56:52">
<Units><Metric linearUnit="meter" areaUnit="squareMeter" volumeUnit="cubicMeter" temperatureUnit="celsius" pressureUnit="HPA"/></Units>
<CoordinateSystem desc="Grid coordinates: North Carolina (3200), NAD 83(2011), in metres." ogcWktCode="PROJCS[&quot;North Carolina&quot;,GEOGCS[&quot;NAD83(2011)&quot;,DATUM[&quot;NAD83_National_Spatial_Reference_System_2011&quot;,SPHEROID[&quot;GRS 1980&quot;,6378137,298.257222101]],PRIMEM[&quot;Greenwich&quot;,0,AUTHORITY[&quot;EPSG&quot;,&quot;8901&quot;]],UNIT[&quot;degree&quot;,0.0174532925199433,AUTHORITY[&quot;EPSG&quot;,&quot;9122&quot;]],AUTHORITY[&quot;EPSG&quot;,&quot;6318&quot;]],PROJECTION[&quot;Lambert_Conformal_Conic_1SP&quot;],PARAMETER[&quot;latitude_of_origin&quot;,35.2517586001744],PARAMETER[&quot;central_meridian&quot;,-79],PARAMETER[&quot;scale_factor&quot;,0.99987259188165],PARAMETER[&quot;false_easting&quot;,609601.22],PARAMETER[&quot;false_northing&quot;,166589.992205055],UNIT[&quot;metre&quot;,1],AXIS[&quot;Easting&quot;,EAST],AXIS[&quot;Northing&quot;,NORTH]]"/>
<Application name="surveycalc" version="0.1.0"/>
<CgPoints>
<CgPoint name="A">264113.1680 448635.6330</CgPoint>
</CgPoints>
</LandXML>
