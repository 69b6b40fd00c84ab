<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<a:theme xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" name="framestat">
  <a:themeElements>
    <a:clrScheme name="framestat">
      <a:dk1><a:srgbClr val="1D2429"/></a:dk1>
      <a:lt1><a:srgbClr val="FFFFFF"/></a:lt1>
      <a:dk2><a:srgbClr val="56636D"/></a:dk2>
      <a:lt2><a:srgbClr val="EEF2F5"/></a:lt2>
      <a:accent1><a:srgbClr val="1b5a86"/></a:accent1>
      <a:accent2><a:srgbClr val="C85200"/></a:accent2>
      <a:accent3><a:srgbClr val="2E7D5B"/></a:accent3>
      <a:accent4><a:srgbClr val="7B4F9D"/></a:accent4>
      <a:accent5><a:srgbClr val="A07800"/></a:accent5>
      <a:accent6><a:srgbClr val="B03A5B"/></a:accent6>
      <a:hlink><a:srgbClr val="0B5CAD"/></a:hlink>
      <a:folHlink><a:srgbClr val="7B4F9D"/></a:folHlink>
    </a:clrScheme>
    <a:fontScheme name="framestat">
      <a:majorFont><a:latin typeface="Arial"/><a:ea typeface=""/><a:cs typeface=""/></a:majorFont>
      <a:minorFont><a:latin typeface="Arial"/><a:ea typeface=""/><a:cs typeface=""/></a:minorFont>
    </a:fontScheme>
    <a:fmtScheme name="framestat">
      <a:fillStyleLst>
        <a:solidFill><a:schemeClr val="phClr"/></a:solidFill>
        <a:solidFill><a:schemeClr val="phClr"/></a:solidFill>
        <a:solidFill><a:schemeClr val="phClr"/></a:solidFill>
      </a:fillStyleLst>
      <a:lnStyleLst>
        <a:ln w="9525"><a:solidFill><a:schemeClr val="phClr"/></a:solidFill></a:ln>
        <a:ln w="9525"><a:solidFill><a:schemeClr val="phClr"/></a:solidFill></a:ln>
        <a:ln w="9525"><a:solidFill><a:schemeClr val="phClr"/></a:solidFill></a:ln>
      </a:lnStyleLst>
      <a:effectStyleLst>
        <a:effectStyle><a:effectLst/></a:effectStyle>
        <a:effectStyle><a:effectLst/></a:effectStyle>
        <a:effectStyle><a:effectLst/></a:effectStyle>
      </a:effectStyleLst>
      <a:bgFillStyleLst>
        <a:solidFill><a:schemeClr val="phClr"/></a:solidFill>
        <a:solidFill><a:schemeClr val="phClr"/></a:solidFill>
        <a:solidFill><a:schemeClr val="phClr"/></a:solidFill>
      </a:bgFillStyleLst>
    </a:fmtScheme>
  </a:themeElements>
</a:theme>
