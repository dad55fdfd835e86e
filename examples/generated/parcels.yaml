openapi: 3.1.0
info:
  title: Parcel tracking
  version: 1.0.0
paths: {}
components:
  schemas:
    Parcel:
      description: A parcel, with all that has happened to it.
      type: object
      required: [tracking_id, events]
      properties:
        tracking_id:
          type: integer
          format: int64
        events:
          type: array
          items:
            $ref: '#/components/schemas/TrackingEvent'

    TrackingEvent:
      type: object
      required: [kind, at]
      properties:
        kind:
          type: string
        at:
          description: When it happened, in the local time of that place.
          type: string
          format: date-time
      discriminator:
        propertyName: kind
        mapping:
          picked_up: '#/components/schemas/PickedUp'
          delayed: '#/components/schemas/Delayed'
          delivered: '#/components/schemas/Delivered'

    PickedUp:
      allOf:
        - $ref: '#/components/schemas/TrackingEvent'
        - required: [depot]
          properties:
            depot:
              type: string

    Delayed:
      allOf:
        - $ref: '#/components/schemas/TrackingEvent'
        - required: [reason, extra_days]
          properties:
            reason:
              enum: [weather, customs]
            extra_days:
              type: [integer, 'null']

    Delivered:
      allOf:
        - $ref: '#/components/schemas/TrackingEvent'
        - required: [left_at]
          properties:
            left_at:
              $ref: '#/components/schemas/Place'

    Place:
      description: Where a parcel was left. It has no tag, so its keys decide.
      oneOf:
        - $ref: '#/components/schemas/Door'
        - $ref: '#/components/schemas/Locker'

    Door:
      type: object
      required: [street]
      properties:
        street:
          type: string

    Locker:
      type: object
      required: [locker_number]
      properties:
        locker_number:
          type: integer
