<?xml version="1.0" encoding="UTF-8"?>
<FIXML xmlns="http://www.fixprotocol.org/FIXML-5-0-SP2" v="FIX.5.0SP2">
<Batch>
<PosMntRpt ReqID="2014-06-03-2" Stat="2" BizDt="2014-06-03" RejTxt="Tax id is not known"/>
</Batch>
</FIXML>
