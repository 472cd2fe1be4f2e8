import exchange.core2.core.ExchangeApi;
import exchange.core2.core.ExchangeCore;
import exchange.core2.core.common.*;
import exchange.core2.core.common.api.*;
import exchange.core2.core.common.api.binary.BatchAddSymbolsCommand;
import exchange.core2.core.common.config.*;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Runs the plain flow through exchange-core, and prints its seconds and volume. */
public class Peer {
    static final int SYMBOL = 1;
    static final long USER = 1;

    public static void main(String[] arguments) throws Exception {
        List<ApiCommand> flow = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of(arguments[0]))) {
            flow.add(command(line.split(",")));
        }
        run(flow); // warms the JIT up
        System.out.println(run(flow));
        System.exit(0);
    }

    static ApiCommand command(String[] step) {
        long id = Long.parseLong(step[0]) + 1, cents = Long.parseLong(step[2]);
        long qty = Long.parseLong(step[3]);
        if (qty == 0) {
            return ApiCancelOrder.builder().uid(USER).symbol(SYMBOL).orderId(id).build();
        }
        OrderAction side = step[1].equals("True") ? OrderAction.BID : OrderAction.ASK;
        return ApiPlaceOrder.builder().uid(USER).symbol(SYMBOL).orderId(id).action(side)
                .price(cents).reservePrice(cents).size(qty).orderType(OrderType.GTC).build();
    }

    static String run(List<ApiCommand> flow) throws Exception {
        AtomicLong volume = new AtomicLong();
        ExchangeCore core = ExchangeCore.builder()
                .exchangeConfiguration(ExchangeConfiguration.defaultBuilder().build())
                .resultsConsumer((command, sequence) -> command.processMatcherEvents(event -> {
                    if (event.eventType == MatcherEventType.TRADE) {
                        volume.addAndGet(event.size);
                    }
                }))
                .build();
        core.startup();
        ExchangeApi api = core.getApi();
        api.submitBinaryDataAsync(new BatchAddSymbolsCommand(CoreSymbolSpecification.builder()
                .symbolId(SYMBOL).type(SymbolType.CURRENCY_EXCHANGE_PAIR)
                .baseCurrency(1).quoteCurrency(2).baseScaleK(1).quoteScaleK(1).build())).get();
        api.submitCommandAsync(ApiAddUser.builder().uid(USER).build()).get();
        for (int currency = 1; currency <= 2; currency++) {
            api.submitCommandAsync(ApiAdjustUserBalance.builder().uid(USER).currency(currency)
                    .amount(1L << 50).transactionId(currency).build()).get();
        }

        long start = System.nanoTime();
        flow.forEach(api::submitCommand);
        api.submitCommandAsync(ApiNop.builder().build()).get();
        double seconds = (System.nanoTime() - start) / 1e9;
        core.shutdown();
        return seconds + " " + volume.get();
    }
}
