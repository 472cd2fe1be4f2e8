// A small QuickFIX/J client for the gateway. docs/fix.md shows how to run it.
//
// Each line of its input is a comp id and a message's body, with bars between the fields:
//
//   BUYER 35=D|11=a1|21=1|55=XYZ|167=OPT|541=20140719|201=1|202=50|54=1|38=5|40=2|44=1.10|77=O|204=0
//
// It prints each message that it receives in the same form, and logs out when its input ends.

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import quickfix.*;

public class FixClient extends ApplicationAdapter {
    public static void main(String[] arguments) throws Exception {
        var settings = new SessionSettings(arguments[0]);
        var initiator = new SocketInitiator(new FixClient(), new FileStoreFactory(settings),
                settings, new FileLogFactory(settings), new DefaultMessageFactory());
        initiator.start();
        var input = new BufferedReader(new InputStreamReader(System.in));
        for (String line; (line = input.readLine()) != null; ) {
            String[] parts = line.strip().split(" ", 2);
            if (parts.length == 2) {
                send(Session.lookupSession(new SessionID("FIX.4.2", parts[0], "ISE")), parts[1]);
            }
        }
        initiator.stop();
    }

    // While the gateway is away, QuickFIX/J keeps the message and sends it after the next logon.
    static void send(Session client, String body) throws InvalidMessage {
        var message = new Message();
        String text = ("8=FIX.4.2|9=0|" + body + "|10=000|").replace('|', '\001');
        message.fromString(text, client.getDataDictionary(), false);
        if (message.getException() != null) {
            throw message.getException();
        }
        message.setUtcTimeStamp(60, LocalDateTime.now(ZoneOffset.UTC), true);
        client.send(message);
    }

    @Override
    public void fromApp(Message message, SessionID id) {
        print(id, message.toString().replace('\001', '|'));
    }

    @Override
    public void fromAdmin(Message message, SessionID id) throws FieldNotFound {
        if (message.getHeader().getString(35).equals("3")) {
            fromApp(message, id);
        }
    }

    @Override
    public void onLogon(SessionID id) {
        print(id, "logged on");
    }

    @Override
    public void onLogout(SessionID id) {
        print(id, "logged out");
    }

    static void print(SessionID id, String text) {
        System.out.println(id.getSenderCompID() + " " + text);
    }
}
