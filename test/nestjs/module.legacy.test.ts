import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  createParamDecorator,
  Get,
  type INestApplication,
  Injectable,
  type ModuleMetadata,
  ParseArrayPipe,
  Post,
  Query,
  Scope,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, ApplicationConfig, NestFactory, Reflector } from '@nestjs/core';
import { MessagePattern, Payload } from '@nestjs/microservices';
import { WsAdapter } from '@nestjs/platform-ws';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { Type } from 'class-transformer';
import { IsString, Min } from 'class-validator';
import { Field, Mapper, ModelError, Polymorphic, SubType, t, Transient } from 'polymapper';
import {
  MapperArrayPipe,
  MapperModule,
  MapperPipe,
  MapperSerializerInterceptor,
  MapperValidationPipe,
} from 'polymapper/nestjs';
import { moduleOf, PLATFORMS, serve } from './harness/serve';
import { newMapper } from '../support';

@Polymorphic()
abstract class Shape {}

@SubType('circle')
class Circle extends Shape {
  @Field(Number) @Min(1) radius!: number;
  @Transient() secret = 'hidden';
}

class Drawing {
  @Type(() => Circle) circle!: Circle;
}

class Login {
  @IsString() name!: string;
}

@Controller()
class Shapes {
  @Post('shapes') post(@Body() shape: Shape) {
    return shape;
  }
}

type Options = Parameters<typeof MapperModule.forRoot>[0];
const withModule = (metadata: ModuleMetadata, options?: Options): ModuleMetadata => ({
  ...metadata,
  imports: [MapperModule.forRoot({ mapper: newMapper(), ...options })],
});

/** The lines of the error that stops the application from starting. */
async function mistakesOf(metadata: ModuleMetadata, options?: Options, configure?: (app: INestApplication) => unknown) {
  const app = await NestFactory.create(moduleOf(withModule(metadata, options)), { logger: false, abortOnError: false });
  app.useWebSocketAdapter(new WsAdapter(app));
  configure?.(app);
  try {
    await app.init();
    return [];
  } catch (error) {
    expect(error).toBeInstanceOf(ModelError);
    return (error as Error).message.split('\n');
  } finally {
    await app.close();
  }
}

async function expectDropIns(metadata: ModuleMetadata, platform?: (typeof PLATFORMS)[number]) {
  const server = await serve(metadata, () => {}, platform);
  try {
    expect((await server.send('/shapes', { type: 'circle', radius: 2 })).body).toEqual({ type: 'circle', radius: 2 });
    expect((await server.send('/shapes', { type: 'circle', radius: 0 })).body.message).toEqual([
      'radius must not be less than 1',
    ]);
  } finally {
    await server.close();
  }
}

describe('MapperModule', () => {
  test.each(PLATFORMS)('installs both drop-ins on %s', (platform) =>
    expectDropIns({ imports: [MapperModule.forRoot()], controllers: [Shapes] }, platform),
  );

  test('passes options to the drop-ins, and provides the mapper to other modules', async () => {
    const mapper = newMapper();
    @Controller()
    class Probe {
      constructor(readonly given: Mapper) {}
      @Get('same') get() {
        return { same: this.given === mapper, _private: 1 };
      }
    }
    const validation = { errorHttpStatusCode: 422 };
    const root = MapperModule.forRoot({ mapper, validation, serialization: { excludePrefixes: ['_'] } });
    const server = await serve({ imports: [root, moduleOf({ controllers: [Probe, Shapes] })] }, () => {});
    const answers = [await server.send('/same'), await server.send('/shapes', { type: 'circle', radius: 0 })];
    await server.close();
    expect(answers[0].body).toEqual({ same: true });
    expect(answers[1].status).toBe(422);
  });

  test('installs neither drop-in when both are false', async () => {
    const metadata = withModule({ controllers: [Shapes] }, { validation: false, serialization: false });
    const server = await serve(metadata, () => {});
    const { body } = await server.send('/shapes', { type: 'square' });
    await server.close();
    expect(body).toEqual({ type: 'square' });
  });

  test.each([{ validaton: {} }, { mapper: {} }, { validation: true }, { unchecked: [undefined] }])(
    'refuses the options %j',
    (options) => expect(() => MapperModule.forRoot(options as never)).toThrow(ModelError),
  );
});

describe('the start-up check', () => {
  class TranslatingPipe extends ValidationPipe {}

  @Controller()
  @UseInterceptors(ClassSerializerInterceptor)
  @UsePipes(ValidationPipe)
  class Old {
    @Post('a') a(@Body() _drawing: Drawing) {}
    @Post('b') @UsePipes(new TranslatingPipe()) b(@Query() _shape: Shape) {}
    @Post('c') c(@Body(new ParseArrayPipe({ items: Circle })) _circles: Circle[]) {}
    @Post('d') @UseInterceptors(new ClassSerializerInterceptor(new Reflector())) d(
      @Body(new ValidationPipe({ expectedType: Circle })) _circle: unknown,
    ) {}
  }

  test("lists each of Nest's pipes and serializers, with its place and its replacement", async () => {
    const ignores = 'would ignore the polymapper declarations of';
    const sends = 'would send hidden fields and no tags; replace it with MapperSerializerInterceptor';
    expect(await mistakesOf({ controllers: [Old] })).toEqual([
      `ClassSerializerInterceptor, registered on Old, ${sends}`,
      `ClassSerializerInterceptor, registered on Old.d, ${sends}`,
      `ValidationPipe, registered on Old, ${ignores} Drawing in parameter 1 of Old.a; replace it with MapperValidationPipe`,
      `TranslatingPipe, registered on Old.b, ${ignores} Shape in parameter 1 of Old.b; ` +
        'make it extend MapperValidationPipe in place of ValidationPipe, or replace it with MapperValidationPipe',
      `ParseArrayPipe, registered on parameter 1 of Old.c, ${ignores} Circle; replace it with MapperArrayPipe`,
      `ValidationPipe, registered on parameter 1 of Old.d, ${ignores} Circle; replace it with MapperValidationPipe`,
    ]);
  });

  test('skips the controllers in unchecked', async () => {
    expect(await mistakesOf({ controllers: [Old] }, { unchecked: [Old] })).toEqual([]);
  });

  const BOTH = [
    expect.stringMatching(/^ClassSerializerInterceptor, registered globally/),
    expect.stringMatching(/^ValidationPipe, registered globally, .* Shape in parameter 1 of Shapes.post/),
  ];

  test('finds what the application registers globally', async () => {
    const configure = (app: INestApplication) =>
      app.useGlobalPipes(new ValidationPipe()).useGlobalInterceptors(new ClassSerializerInterceptor(new Reflector()));
    expect(await mistakesOf({ controllers: [Shapes] }, {}, configure)).toEqual(BOTH);
  });

  test.each([Scope.DEFAULT, Scope.REQUEST, Scope.TRANSIENT])('finds global providers of scope %d', async (scope) => {
    const providers = [
      { provide: APP_PIPE, useClass: ValidationPipe, scope },
      { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor, scope },
    ];
    expect(await mistakesOf({ controllers: [Shapes], providers })).toEqual(BOTH);
  });

  test('looks at gateways and microservice handlers, with and without parameter decorators', async () => {
    @WebSocketGateway()
    class Gateway {
      @SubscribeMessage('a') a(@MessageBody(ValidationPipe) _shape: Shape) {}
      @SubscribeMessage('b') @UsePipes(ValidationPipe) b(_client: unknown, _shape: Shape) {}
    }
    @Controller({ scope: Scope.REQUEST })
    class Handlers {
      @MessagePattern('a') a(@Payload(new ValidationPipe()) _shape: Shape) {}
      @MessagePattern('b') @UsePipes(ValidationPipe) b(_shape: Shape) {}
    }
    const mistakes = await mistakesOf({ controllers: [Handlers], providers: [Gateway] });
    expect(mistakes.map((line) => line.split(', ')[1])).toEqual([
      'registered on parameter 1 of Handlers.a',
      'registered on Handlers.b',
      'registered on parameter 1 of Gateway.a',
      'registered on Gateway.b',
    ]);
  });

  test('finds a class that only implicit conversion reaches, and one that a @Type function may choose', async () => {
    class Implicit {
      @IsString() circle!: Circle;
    }
    class Chosen {
      @Type((about) => (about!.object.round ? Circle : Login)) part!: unknown;
    }
    @Controller()
    class Routes {
      @Post('a') a(@Body(new ValidationPipe({ transformOptions: { enableImplicitConversion: true } })) _: Implicit) {}
      @Post('b') b(@Body(ValidationPipe) _: Chosen) {}
    }
    expect(await mistakesOf({ controllers: [Routes] })).toEqual([
      expect.stringContaining('declarations of Implicit'),
      expect.stringContaining('that a @Type function may choose for Chosen'),
    ]);
  });

  test("accepts Nest's pipes where they meet no declaration, and the drop-ins everywhere", async () => {
    const Current = createParamDecorator(() => new Circle());
    class Page<T> {
      @Field([t.param(0)]) items!: T[];
    }
    class Styled {
      @Type((_type) => Login) login!: Login;
    }
    @Controller()
    @UseInterceptors(MapperSerializerInterceptor)
    class Routes {
      @Post('a') @UsePipes(ValidationPipe) a(@Body() _: Login, @Current() _circle: Circle, @Query() _styled: Styled) {}
      @Post('b') b(@Body(new ParseArrayPipe({ items: Login })) _: Login[]) {}
      @Post('c') c(@Body(new MapperArrayPipe(newMapper(), { items: Shape })) _: Shape[]) {}
      @Post('d') d(@Body(new MapperPipe(newMapper(), { type: t.generic(Page, Circle) })) _: Page<Circle>) {}
    }
    const providers = [{ provide: 'bare', useValue: Object.create(null) }];
    const mapper = newMapper({ undeclared: 'error' });
    expect(await mistakesOf({ controllers: [Routes], providers }, { mapper })).toEqual([]);
  });

  test('lists the mistakes in the classes that routes read', async () => {
    @Polymorphic()
    class Nested {}
    @Polymorphic()
    class Item {}
    @Polymorphic()
    class Typed {}
    class Holder {
      @Type(() => Nested) nested!: Nested;
    }
    @Controller()
    class Routes {
      @Post('a') a(@Body() _: Holder) {}
      @Post('b') b(@Body(new MapperArrayPipe(newMapper(), { items: t.nullable(Item) })) _: Item[]) {}
      @Post('c') c(@Body(new MapperPipe(newMapper(), { type: [Typed] })) _: Typed[]) {}
    }
    expect(await mistakesOf({ controllers: [Routes] })).toEqual(
      ['Nested', 'Item', 'Typed'].map((name) => expect.stringContaining(`${name} has no @SubType`)),
    );
  });

  test.each([
    ['lists no global pipe', () => jest.spyOn(ApplicationConfig.prototype, 'getGlobalPipes').mockReturnValue([])],
    [
      'keeps interceptors under another key',
      () => {
        const { getMetadata } = Reflect;
        const moved = (key: unknown, target: object, property: string | symbol) =>
          key === '__interceptors__' ? undefined : getMetadata(key, target, property);
        return jest.spyOn(Reflect, 'getMetadata').mockImplementation(moved);
      },
    ],
  ])('fails loudly if Nest %s', async (_name, change) => {
    const spy = change();
    const mistakes = await mistakesOf({ controllers: [Shapes] }).finally(() => spy.mockRestore());
    expect(mistakes).toEqual([expect.stringContaining('cannot find the pipes and interceptors')]);
  });
});

describe('a drop-in that is registered by class', () => {
  const provided = { provide: Mapper, useValue: newMapper() };
  class BarePipe extends MapperValidationPipe {}
  @Injectable()
  class BareSerializer extends MapperSerializerInterceptor {}
  @Injectable()
  class OwnPipe extends MapperValidationPipe {
    constructor(_reflector: Reflector, mapper: Mapper) {
      super(mapper, { whitelist: true });
    }
  }
  @Injectable()
  class OwnSerializer extends MapperSerializerInterceptor {
    constructor(reflector: Reflector, mapper: Mapper) {
      super(mapper, reflector);
    }
  }

  describe.each([
    ['as it is', MapperValidationPipe, MapperSerializerInterceptor],
    ['as a subclass with no constructor', BarePipe, BareSerializer],
    ['as a subclass with its own constructor', OwnPipe, OwnSerializer],
  ])('%s', (_name, pipe, serializer) => {
    test('works on a controller', () => {
      @Controller()
      @UsePipes(pipe)
      @UseInterceptors(serializer)
      class Own extends Shapes {}
      return expectDropIns({ controllers: [Own], providers: [provided] });
    });

    test('works with useClass', () => {
      const globals = [
        { provide: APP_PIPE, useClass: pipe },
        { provide: APP_INTERCEPTOR, useClass: serializer },
      ];
      return expectDropIns({ controllers: [Shapes], providers: [provided, ...globals] });
    });
  });

  test('names Mapper where none is provided', async () => {
    const providers = [{ provide: APP_PIPE, useClass: MapperValidationPipe }];
    await expect(serve({ providers }, () => {})).rejects.toThrow(/argument Mapper at index \[0\]/);
  });
});
